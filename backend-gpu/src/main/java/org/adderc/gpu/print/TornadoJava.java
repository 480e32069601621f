package org.adderc.gpu.print;

import java.util.List;
import java.util.Locale;
import org.adderc.ir.kernel.Array;
import org.adderc.ir.kernel.Expr;
import org.adderc.ir.kernel.Kernel;
import org.adderc.ir.kernel.Type;

/** Java on TornadoVM's kernel API. */
public record TornadoJava() implements Dialect {
  /** The class of TornadoVM's off-heap array of a type. */
  public static String arrayClass(Type type) {
    return switch (type) {
      case FLOAT -> "FloatArray";
      case INT -> "IntArray";
      case BYTE -> "ByteArray";
    };
  }

  @Override
  public List<String> head(Kernel kernel, String name) {
    return List.of("public static void " + name + "(");
  }

  @Override
  public List<String> leadingParameters() {
    return List.of("KernelContext context");
  }

  @Override
  public String parameter(Array array) {
    return arrayClass(array.type()) + " " + array.name();
  }

  @Override
  public String constant() {
    return "final";
  }

  @Override
  public String localArray(Array array, int length) {
    String allocator = array.type() == Type.FLOAT ? "Float" : "Int";
    return "%s[] %s = context.allocate%sLocalArray(%s)"
        .formatted(Printer.name(array.type()), array.name(), allocator, length);
  }

  @Override
  public String barrier() {
    return "context.localBarrier()";
  }

  @Override
  public String id(Expr.Id id) {
    return "context.%sIdx".formatted(id.name().toLowerCase(Locale.ROOT));
  }

  @Override
  public String load(Array array, String index) {
    if (array.access() == Array.Access.LOCAL) {
      return array.name() + "[" + index + "]";
    }
    String element = array.name() + ".get(" + index + ")";
    // The same as & 0xFF, whose result TornadoVM makes a uint, so that differences would wrap.
    return array.type() == Type.BYTE ? "((" + element + " ^ -128) + 128)" : element;
  }

  @Override
  public String store(Array array, String index, String value) {
    if (array.access() == Array.Access.LOCAL) {
      return load(array, index) + " = " + value;
    }
    String stored = array.type() == Type.BYTE ? "(byte) (" + value + ")" : value;
    return "%s.set(%s, %s)".formatted(array.name(), index, stored);
  }

  /** Always through TornadoMath: Math.abs of an integer crashes TornadoVM's compiler. */
  @Override
  public String call(Expr.Function function, Type type, String arguments) {
    return "TornadoMath.%s(%s)".formatted(function.name().toLowerCase(Locale.ROOT), arguments);
  }

  @Override
  public String infinity() {
    return "Float.POSITIVE_INFINITY";
  }

  @Override
  public String notANumber() {
    return "Float.NaN";
  }
}
