package org.adderc.convert.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.adderc.ir.op.Op;
import org.adderc.passes.quantize.Grid;

/** The fit of one group of a layer: filters that all read the same inputs. */
final class GroupFit {
  /** Inputs whose spread is below this share of their size differ by rounding alone. */
  private static final double ROUNDING = 1e-6;

  private final PatchMatrix patches;
  private final Centred targets;
  private final Weights weights;
  private final Effort effort;
  private final Tasks tasks;

  /** The filters' scales and biases, and the variances of their targets and of their errors. */
  static final class Outcome {
    final float[] scales;
    final float[] biases;
    final double[] errors;
    final double targetVariance;
    final boolean inputsVary;

    private Outcome(Centred inputs, Centred targets) {
      scales = new float[targets.rows()];
      biases = new float[targets.rows()];
      errors = new double[targets.rows()];
      targetVariance = targets.totalVariance();
      inputsVary = varies(inputs);
      Arrays.setAll(errors, targets::variance);
    }
  }

  /**
   * The first term's weights are those of the convolution. A fit overwrites them and the patches.
   */
  GroupFit(PatchMatrix inputs, PatchMatrix targets, Weights weights, Effort effort, Tasks tasks) {
    this.patches = inputs;
    this.targets = new Centred(targets, tasks);
    this.weights = weights;
    this.effort = effort;
    this.tasks = tasks;
  }

  /** Fits bias + Σ x·w. */
  Outcome linear() {
    Centred inputs = new Centred(patches, tasks);
    Outcome outcome = new Outcome(inputs, targets);
    Arrays.fill(outcome.scales, 1);
    if (inputs.totalVariance() > 0) {
      System.arraycopy(regress(inputs).errors(), 0, outcome.errors, 0, targets.rows());
    }
    for (int filter = 0; filter < targets.rows(); filter++) {
      double meanSum = 0;
      for (int input = 0; input < inputs.rows(); input++) {
        meanSum += (double) weights.get(filter, input) * inputs.mean(input);
      }
      outcome.biases[filter] = (float) (targets.mean(filter) - meanSum);
    }
    return outcome;
  }

  /** Fits bias − scale·Σₜ (−½)ᵗ·Σ|x − wₜ|, with inputs that are on the grid if there is one. */
  Outcome adder(Alphabet alphabet, Optional<Grid> grid) {
    Levels.Ends ends =
        grid.<Levels.Ends>map(Levels.OnGrid::new).orElseGet(() -> Levels.Clear.of(patches));
    Responses[] responses = new Responses[patches.rows()];
    Menu[] menus = new Menu[patches.rows()];
    tasks.forEach(
        patches.rows(),
        (_, input) -> {
          responses[input] = new Responses(patches.row(input), ends);
          menus[input] = new Menu(alphabet, responses[input]);
        });
    Centred inputs = new Centred(patches, tasks);
    List<CovarianceFactor> factors =
        inputs.totalVariance() > 0 ? regress(inputs).factors() : List.of();
    Rounding rounding = new Rounding(inputs, weights, alphabet, menus, factors);
    Outcome outcome = new Outcome(inputs, targets);
    List<Span> tiles = Span.upTo(targets.rows()).split(CoordinateDescent.FILTERS);
    tasks.forEach(
        tiles.size(),
        (_, tile) -> {
          Span filters = tiles.get(tile);
          CoordinateDescent descent =
              new CoordinateDescent(
                  alphabet, responses, menus, weights, targets, filters, rounding.choose(filters));
          List<CoordinateDescent.Scaling> scalings = descent.rescale();
          for (int sweep = 0; sweep < effort.sweeps(); sweep++) {
            descent.sweep();
            scalings = descent.rescale();
          }
          for (int place = 0; place < filters.size(); place++) {
            int filter = filters.start() + place;
            double meanDistance = adopt(descent, place, filter, alphabet, responses);
            float scale = scalings.get(place).scale();
            outcome.scales[filter] = scale;
            outcome.biases[filter] = (float) (targets.mean(filter) + scale * meanDistance);
            outcome.errors[filter] =
                Math.max(0, targets.variance(filter) - scalings.get(place).explained());
          }
        });
    return outcome;
  }

  /** Writes one filter's weights, and returns the mean of its distance. */
  private double adopt(
      CoordinateDescent descent, int place, int filter, Alphabet alphabet, Responses[] responses) {
    double meanDistance = 0;
    for (int input = 0; input < responses.length; input++) {
      for (int term = 0; term < alphabet.terms(); term++) {
        int level = alphabet.level(descent.symbol(place, input), term);
        weights.set(filter, term, input, responses[input].level(level));
        meanDistance += Op.AdderConv.ratio(term) * responses[input].meanDistance(level);
      }
    }
    return meanDistance;
  }

  private RidgeRegression regress(Centred inputs) {
    return RidgeRegression.solve(inputs, targets, weights, effort.damping(), tasks);
  }

  private static boolean varies(Centred inputs) {
    for (int input = 0; input < inputs.rows(); input++) {
      if (Math.sqrt(inputs.variance(input)) > ROUNDING * Math.abs(inputs.mean(input))) {
        return true;
      }
    }
    return false;
  }
}
