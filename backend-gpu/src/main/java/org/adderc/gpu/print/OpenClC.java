package org.adderc.gpu.print;

import java.util.List;
import java.util.Locale;
import org.adderc.ir.kernel.Array;
import org.adderc.ir.kernel.Expr;
import org.adderc.ir.kernel.Kernel;
import org.adderc.ir.kernel.Type;

/** OpenCL C 1.2. */
public record OpenClC() implements Dialect {
  @Override
  public List<String> head(Kernel kernel, String name) {
    return List.of(
        "__attribute__((reqd_work_group_size(%s, 1, 1)))".formatted(kernel.groupSize()),
        "__kernel void " + name + "(");
  }

  @Override
  public List<String> leadingParameters() {
    return List.of();
  }

  @Override
  public String parameter(Array array) {
    String access = array.access() == Array.Access.READ ? "const " : "";
    return "__global %s%s *restrict %s".formatted(access, element(array), array.name());
  }

  private static String element(Array array) {
    return array.type() == Type.BYTE ? "uchar" : Printer.name(array.type());
  }

  @Override
  public String constant() {
    return "const";
  }

  @Override
  public String localArray(Array array, int length) {
    return "__local %s %s[%s]".formatted(element(array), array.name(), length);
  }

  @Override
  public String barrier() {
    return "barrier(CLK_LOCAL_MEM_FENCE)";
  }

  @Override
  public String id(Expr.Id id) {
    return "(int) get_%s_id(0)".formatted(id.name().toLowerCase(Locale.ROOT));
  }

  @Override
  public String load(Array array, String index) {
    return array.name() + "[" + index + "]";
  }

  @Override
  public String store(Array array, String index, String value) {
    return load(array, index) + " = " + value;
  }

  @Override
  public String call(Expr.Function function, Type type, String arguments) {
    String name =
        switch (function) {
          // OpenCL's abs of an integer is unsigned.
          case ABS -> type == Type.FLOAT ? "fabs" : "(int) abs";
          default -> function.name().toLowerCase(Locale.ROOT);
        };
    return name + "(" + arguments + ")";
  }

  @Override
  public String infinity() {
    return "INFINITY";
  }

  @Override
  public String notANumber() {
    return "NAN";
  }
}
