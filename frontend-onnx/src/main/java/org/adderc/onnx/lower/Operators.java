package org.adderc.onnx.lower;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The table of the operators that adderc reads. */
public final class Operators {
  private static final Map<String, Operator> BY_NAME =
      Stream.of(
              LayerOperators.all(),
              PoolOperators.all(),
              NormalizationOperators.all(),
              ActivationOperators.all(),
              ArithmeticOperators.all(),
              ReductionOperators.all(),
              QuantizationOperators.all(),
              ValueOperators.all(),
              ViewOperators.all(),
              MovementOperators.all(),
              SlicingOperators.all(),
              IndexingOperators.all(),
              ResizeOperators.all(),
              RegionOperators.all(),
              RecurrentOperators.all(),
              MicrosoftOperators.all())
          .flatMap(List::stream)
          .collect(Collectors.toUnmodifiableMap(Operator::name, operator -> operator));

  private Operators() {}

  /** Finds an operator by its name, which has its domain unless that is the standard one. */
  public static Optional<Operator> find(String name) {
    return Optional.ofNullable(BY_NAME.get(name));
  }

  /** Every operator, by name. */
  public static List<Operator> all() {
    return BY_NAME.values().stream().sorted(Comparator.comparing(Operator::name)).toList();
  }
}
