package org.adderc.convert;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Finds the most valuable choice of items whose true cost is within a limit, where each item's cost
 * can only be estimated, in other units, and the true cost of a choice is slow to measure.
 */
final class Knapsack<T> {
  /** An item, with what it is worth and an estimate that grows with what it costs. */
  record Item<T>(T subject, long value, double estimate) {}

  private static final int MOST_TRIALS = 5;

  /** Keeps each trial away from the ends of the interval, where it would teach little. */
  private static final double SMALLEST_STEP = 0.1;

  private record Bound(double allowance, double cost) {}

  private final List<Item<T>> cheapestFirst;
  private final double limit;

  Knapsack(List<Item<T>> items, double limit) {
    this.cheapestFirst =
        items.stream()
            .filter(item -> item.value() > 0 && Double.isFinite(item.estimate()))
            .sorted(Comparator.comparingDouble(item -> item.estimate() / item.value()))
            .toList();
    this.limit = limit;
  }

  /**
   * Looks for the largest total estimate that is within the limit, by false position.
   *
   * @param costOfAll the true cost of taking every item, which is over the limit
   * @param measure gives a choice's true cost. The last choice that is within the limit is the
   *     best.
   */
  void search(double costOfAll, ToDoubleFunction<List<T>> measure) {
    Bound within = new Bound(0, 0);
    Bound over = new Bound(estimate(cheapestFirst), costOfAll);
    List<Item<T>> best = List.of();
    List<List<Item<T>>> tried = new ArrayList<>();
    while (tried.size() < MOST_TRIALS) {
      double allowance = interpolate(within, over);
      List<Item<T>> choice = choose(allowance);
      if (value(choice) <= value(best) || tried.contains(choice)) {
        choice = choose(Math.nextDown(over.allowance()));
      }
      if (value(choice) <= value(best) || tried.contains(choice)) {
        break;
      }
      tried.add(choice);
      Bound trial = new Bound(estimate(choice), measure.applyAsDouble(subjects(choice)));
      if (trial.cost() <= limit) {
        best = choice;
        within = trial;
      } else {
        over = trial;
      }
    }
  }

  private double interpolate(Bound within, Bound over) {
    double share = (limit - within.cost()) / (over.cost() - within.cost());
    double step = Math.clamp(share, SMALLEST_STEP, 1 - SMALLEST_STEP);
    return within.allowance() + step * (over.allowance() - within.allowance());
  }

  private List<Item<T>> choose(double allowance) {
    List<Item<T>> choice = new ArrayList<>();
    double total = 0;
    for (Item<T> item : cheapestFirst) {
      if (total + item.estimate() <= allowance) {
        choice.add(item);
        total += item.estimate();
      }
    }
    return choice;
  }

  /** Sums in the order that {@link #choose} does, so that both round alike. */
  private double estimate(List<Item<T>> items) {
    return items.stream().mapToDouble(Item::estimate).reduce(0, Double::sum);
  }

  private long value(List<Item<T>> items) {
    return items.stream().mapToLong(Item::value).sum();
  }

  private List<T> subjects(List<Item<T>> items) {
    return items.stream().map(Item::subject).toList();
  }
}
