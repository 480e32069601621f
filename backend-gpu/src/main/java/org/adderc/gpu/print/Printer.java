package org.adderc.gpu.print;

import static java.util.stream.Collectors.joining;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.adderc.ir.kernel.Condition;
import org.adderc.ir.kernel.Expr;
import org.adderc.ir.kernel.Kernel;
import org.adderc.ir.kernel.Statement;
import org.adderc.ir.kernel.Type;

/** Prints kernels in the syntax that C and Java share, and asks a dialect for the rest. */
public final class Printer {
  private static final Pattern HYPHEN = Pattern.compile("-(.)");
  private static final int LINE_WIDTH = 96;

  /** How tightly an expression binds, from loosest to tightest. */
  private enum Binding {
    CHOICE,
    SUM,
    PRODUCT,
    ATOM
  }

  private final Dialect dialect;
  private final Map<Kernel, String> names = new LinkedHashMap<>();

  /**
   * Names the kernels after their kinds, their order and their code: adderInt1_5e0c77a2. TornadoVM
   * takes any bitstream of a kernel's name for that kernel's, so other code needs another name.
   */
  public Printer(Dialect dialect, List<Kernel> kernels) {
    this.dialect = dialect;
    for (Kernel kernel : kernels) {
      String stem =
          HYPHEN
              .matcher(kernel.kind())
              .replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
      names.putIfAbsent(kernel, stem + names.size() + "_" + checksum(kernel));
    }
  }

  private static String checksum(Kernel kernel) {
    CRC32 checksum = new CRC32();
    checksum.update(kernel.toString().getBytes(StandardCharsets.UTF_8));
    return "%08x".formatted(checksum.getValue());
  }

  public String nameOf(Kernel kernel) {
    return Objects.requireNonNull(names.get(kernel));
  }

  /** The definitions of all the kernels. */
  public String source() {
    return names.keySet().stream().map(this::definition).collect(joining("\n"));
  }

  static String name(Type type) {
    return type.name().toLowerCase(Locale.ROOT);
  }

  private String definition(Kernel kernel) {
    List<String> parameters = new ArrayList<>(dialect.leadingParameters());
    kernel.arrays().forEach(array -> parameters.add(dialect.parameter(array)));
    kernel.scalars().forEach(scalar -> parameters.add(name(scalar.type()) + " " + scalar.name()));
    List<String> head = dialect.head(kernel, nameOf(kernel));
    String inOneLine = String.join(", ", parameters);
    boolean fits = head.getLast().length() + inOneLine.length() < LINE_WIDTH;
    return "// %s\n%s%s)%s\n"
        .formatted(
            kernel.summary(),
            String.join("\n", head),
            fits ? inOneLine : "\n    " + String.join(",\n    ", parameters),
            block(kernel.body()));
  }

  private String block(List<Statement> statements) {
    String lines = statements.stream().map(this::statement).collect(joining("\n"));
    return " {\n" + lines.strip().indent(2).replaceAll("(?m)^ +$", "") + "}";
  }

  private String statement(Statement statement) {
    return switch (statement) {
      case Statement.Declare(var variable, var value, boolean changes) ->
          "%s%s %s = %s;"
              .formatted(
                  changes ? "" : dialect.constant() + " ",
                  name(variable.type()),
                  variable.name(),
                  text(value));
      case Statement.DeclareLocal(var array, int length) -> dialect.localArray(array, length) + ";";
      case Statement.Assign(var variable, var value) -> assignment(variable, value) + ";";
      case Statement.Store(var array, var index, var value) ->
          dialect.store(array, text(index), text(value)) + ";";
      case Statement.Loop(var counter, var end, int step, var body) ->
          "for (int %1$s = 0; %1$s < %2$s; %1$s%3$s)%4$s"
              .formatted(counter.name(), text(end), step == 1 ? "++" : " += " + step, block(body));
      case Statement.If(var condition, var body) -> "if (" + text(condition) + ")" + block(body);
      case Statement.Barrier _ -> dialect.barrier() + ";";
      case Statement.Comment(String text) -> "\n// " + text;
    };
  }

  private String assignment(Expr.Variable variable, Expr value) {
    if (value instanceof Expr.Binary(var left, var operator, var right) && left.equals(variable)) {
      return variable.name() + " " + symbol(operator) + "= " + text(right);
    }
    return variable.name() + " = " + text(value);
  }

  private String text(Condition condition) {
    return "%s %s %s"
        .formatted(
            atLeast(Binding.SUM, condition.left()),
            condition.relation().symbol(),
            atLeast(Binding.SUM, condition.right()));
  }

  public String text(Expr expr) {
    return switch (expr) {
      case Expr.Int(int value) -> Integer.toString(value);
      case Expr.Real(float value) -> literal(value);
      case Expr.Variable variable -> variable.name();
      case Expr.Id id -> dialect.id(id);
      case Expr.Load(var array, var index) -> dialect.load(array, text(index));
      case Expr.Binary(var left, var operator, var right) -> {
        Binding own = binding(expr);
        Binding tighter = own == Binding.SUM ? Binding.PRODUCT : Binding.ATOM;
        yield atLeast(own, left) + " " + symbol(operator) + " " + atLeast(tighter, right);
      }
      case Expr.Call(var function, var arguments) ->
          dialect.call(
              function, expr.type(), arguments.stream().map(this::text).collect(joining(", ")));
      case Expr.Choice(var condition, var ifTrue, var ifFalse) ->
          "%s ? %s : %s"
              .formatted(
                  text(condition), atLeast(Binding.SUM, ifTrue), atLeast(Binding.SUM, ifFalse));
      case Expr.Cast(var type, var value) -> "(" + name(type) + ") " + atLeast(Binding.ATOM, value);
    };
  }

  private String literal(float value) {
    if (Float.isNaN(value)) {
      return dialect.notANumber();
    }
    return Float.isInfinite(value) ? (value < 0 ? "-" : "") + dialect.infinity() : value + "f";
  }

  private String atLeast(Binding needed, Expr expr) {
    return binding(expr).compareTo(needed) < 0 ? "(" + text(expr) + ")" : text(expr);
  }

  private static Binding binding(Expr expr) {
    return switch (expr) {
      case Expr.Choice _ -> Binding.CHOICE;
      case Expr.Binary binary ->
          switch (binary.operator()) {
            case ADD, SUBTRACT -> Binding.SUM;
            case MULTIPLY, DIVIDE, REMAINDER -> Binding.PRODUCT;
          };
      default -> Binding.ATOM;
    };
  }

  private static String symbol(Expr.Operator operator) {
    return switch (operator) {
      case ADD -> "+";
      case SUBTRACT -> "-";
      case MULTIPLY -> "*";
      case DIVIDE -> "/";
      case REMAINDER -> "%";
    };
  }
}
