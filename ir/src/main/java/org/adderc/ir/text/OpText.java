package org.adderc.ir.text;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.adderc.ir.op.Op;
import org.adderc.ir.op.Window;

/** Prints an operator from its record's components, so that a new one needs no code here. */
final class OpText {
  private OpText() {}

  /** "Pool(%x) {max, kernel=2x2, strides=2x2}". */
  static String call(Op op, String operands) {
    List<String> fields = new ArrayList<>();
    addFields(op, fields);
    String suffix = fields.isEmpty() ? "" : " {" + String.join(", ", fields) + "}";
    return op.getClass().getSimpleName() + "(" + operands + ")" + suffix;
  }

  private static void addFields(Object owner, List<String> fields) {
    for (RecordComponent component : owner.getClass().getRecordComponents()) {
      String name = component.getName();
      switch (read(component, owner)) {
        case Window window -> addWindow(window, fields);
        case Op.Layer layer -> {
          fields.add(layer.getClass().getSimpleName());
          addFields(layer, fields);
        }
        case List<?> steps when owner instanceof Op.Fused ->
            steps.forEach(step -> fields.add("then " + step(step)));
        case Record nested -> addFields(nested, fields);
        case Boolean flag -> addIf(flag, name, fields);
        case Enum<?> value -> fields.add((name.equals("kind") ? "" : name + "=") + lower(value));
        case Integer count when name.equals("group") || name.equals("terms") ->
            addIf(count != 1, name + "=" + count, fields);
        case Object value -> fields.add(name + "=" + value);
      }
    }
  }

  /** "Clamp(min=0.0, max=6.0)". */
  private static String step(Object step) {
    List<String> fields = new ArrayList<>();
    addFields(step, fields);
    String name = step.getClass().getSimpleName();
    return fields.isEmpty() ? name : name + "(" + String.join(", ", fields) + ")";
  }

  /** Leaves out whatever is as in a window along which nothing slides. */
  private static void addWindow(Window window, List<String> fields) {
    addIf(window.rank() > 0, "kernel=" + perAxis(window.axes(), Window.Axis::kernel), fields);
    addUnlessUnit("strides", window, Window.Axis::stride, fields);
    addUnlessUnit("dilations", window, Window.Axis::dilation, fields);
    addUnlessUnit("pads", window, axis -> axis.padBegin() + ":" + axis.padEnd(), fields);
    addIf(window.padding() != Window.Padding.EXPLICIT, "pads=" + lower(window.padding()), fields);
    addIf(window.ceilMode(), "ceilMode", fields);
  }

  private static void addUnlessUnit(
      String name, Window window, Function<Window.Axis, Object> part, List<String> fields) {
    boolean unit = window.axes().stream().map(part).allMatch(part.apply(Window.Axis.UNIT)::equals);
    addIf(!unit, name + "=" + perAxis(window.axes(), part), fields);
  }

  private static void addIf(boolean condition, String field, List<String> fields) {
    if (condition) {
      fields.add(field);
    }
  }

  private static String perAxis(List<Window.Axis> axes, Function<Window.Axis, Object> part) {
    return axes.stream().map(part).map(Object::toString).collect(Collectors.joining("x"));
  }

  private static String lower(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  private static Object read(RecordComponent component, Object owner) {
    try {
      return Objects.requireNonNull(component.getAccessor().invoke(owner));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("an operator's components are public", e);
    }
  }
}
