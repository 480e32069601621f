package org.adderc.convert;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KnapsackTest {
  private record Thing(String name, long value, double estimate) {}

  private final List<List<Thing>> trials = new ArrayList<>();

  @Test
  void takesWhatCostsLeastForItsValue() {
    List<Thing> things =
        List.of(new Thing("dear", 10, 8), new Thing("cheap", 10, 1), new Thing("large", 50, 3));
    assertThat(best(things, 4.5, KnapsackTest::sum)).containsExactlyInAnyOrder("cheap", "large");
  }

  @Test
  void fillsWhatIsLeftWithASmallerItem() {
    List<Thing> things =
        List.of(new Thing("good", 100, 2), new Thing("large", 200, 10), new Thing("small", 5, 1));
    assertThat(best(things, 3.5, KnapsackTest::sum)).containsExactlyInAnyOrder("good", "small");
  }

  @Test
  void closesInOnACostThatIsNotLinear() {
    List<Thing> things = IntStream.range(0, 20).mapToObj(i -> new Thing("t" + i, 1, 1)).toList();
    assertThat(best(things, 100, choice -> Math.pow(sum(choice), 2))).hasSize(10);
    assertThat(trials).hasSizeLessThanOrEqualTo(5).doesNotHaveDuplicates();
  }

  @Test
  void triesTheCheapestItemBeforeGivingUp() {
    List<Thing> things = List.of(new Thing("a", 1, 1), new Thing("b", 1, 2), new Thing("c", 1, 3));
    assertThat(best(things, 0.5, KnapsackTest::sum)).isEmpty();
    assertThat(trials).contains(List.of(things.getFirst()));
  }

  private List<String> best(List<Thing> things, double limit, ToDoubleFunction<List<Thing>> cost) {
    var items =
        things.stream().map(each -> new Knapsack.Item<>(each, each.value(), each.estimate()));
    new Knapsack<>(items.toList(), limit)
        .search(
            cost.applyAsDouble(things),
            choice -> {
              trials.add(choice);
              return cost.applyAsDouble(choice);
            });
    return trials.reversed().stream()
        .filter(choice -> cost.applyAsDouble(choice) <= limit)
        .limit(1)
        .flatMap(List::stream)
        .map(Thing::name)
        .toList();
  }

  private static double sum(List<Thing> things) {
    return things.stream().mapToDouble(Thing::estimate).sum();
  }
}
