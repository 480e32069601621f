package org.adderc.convert.fit;

import java.util.Arrays;

/**
 * For any wanted slope, the option of a menu with the least importance·miss² + noise. Those costs
 * are parabolas of one width, so each option that is ever the cheapest is so on one interval.
 */
final class Envelope {
  private final Menu menu;
  private final float importance;
  private final byte[] options;

  /** The wanted slope from which each of those options takes over. */
  private final float[] starts;

  Envelope(Menu menu, float importance) {
    this.menu = menu;
    this.importance = importance;
    byte[] kept = new byte[menu.size()];
    float[] from = new float[menu.size()];
    from[0] = Float.NEGATIVE_INFINITY;
    int last = 0;
    for (int option = 1; option < menu.size(); option++) {
      while (last > 0 && crossing(kept[last], option) <= from[last]) {
        last--;
      }
      from[last + 1] = crossing(kept[last], option);
      kept[++last] = (byte) option;
    }
    options = Arrays.copyOf(kept, last + 1);
    starts = Arrays.copyOf(from, last + 1);
  }

  private float crossing(int lower, int higher) {
    float gap = menu.slope(higher) - menu.slope(lower);
    float middle = menu.slope(lower) + gap / 2;
    return middle + (menu.noise(higher) - menu.noise(lower)) / (2 * importance * gap);
  }

  int cheapest(float wanted) {
    int first = 0;
    for (int count = starts.length; count > 1; count -= count / 2) {
      first += starts[first + count / 2] <= wanted ? count / 2 : 0;
    }
    return options[first];
  }

  float cost(int option, float wanted) {
    float miss = wanted - menu.slope(option);
    return importance * miss * miss + menu.noise(option);
  }
}
