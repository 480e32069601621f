package org.adderc.train.optimiser;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.adderc.cpu.parallel.Workers;
import org.adderc.train.layer.Anchor;
import org.adderc.train.layer.LayerStep;
import org.adderc.train.recipe.Descent;
import org.adderc.train.tape.Parameter;
import org.adderc.train.tape.Vectors;

/** Applies the gradients that parameters hold, wherever those were computed. */
public final class Optimiser {
  private final Descent descent;
  private final Workers workers;
  private final List<Slot> slots = new ArrayList<>();

  /** The layers have observed their inputs, and are adder layers by now if they ever will be. */
  public Optimiser(
      List<Parameter> parameters, List<LayerStep> layers, Descent descent, Workers workers) {
    this.descent = descent;
    this.workers = workers;
    Map<Parameter, AdderRules> rules = new HashMap<>();
    Map<Parameter, float[]> units = new HashMap<>();
    for (LayerStep layer : layers) {
      if (layer.isAdder()) {
        rules.put(layer.weights(), new AdderRules(layer, descent));
      } else if (layer.affine() instanceof Anchor) {
        units.put(layer.weights(), filterSizes(layer));
      }
    }
    for (Parameter parameter : parameters) {
      slots.add(new Slot(parameter, rules.get(parameter), units.get(parameter), descent));
    }
  }

  /** The root mean square of each weight's filter. With BatchNorm folded in, they differ widely. */
  private static float[] filterSizes(LayerStep layer) {
    float[] weights = layer.weights().values();
    float[] sizes = new float[weights.length];
    int patch = layer.shape().patchSize();
    for (int start = 0; start < weights.length; start += patch) {
      float size = (float) Vectors.rootMeanSquare(weights, start, start + patch);
      Arrays.fill(sizes, start, start + patch, size);
    }
    return sizes;
  }

  /** Takes one of a run's steps, counted from 0. The gradients are spoiled. */
  public void apply(long step, long steps) {
    double rate = descent.rateAt(step, steps);
    workers.forEach(slots.size(), (_, index) -> slots.get(index).update(step, rate));
  }

  /** The live arrays that decide all later steps, by name: the parameters and their momenta. */
  public Map<String, float[]> state() {
    Map<String, float[]> state = new LinkedHashMap<>();
    slots.forEach(slot -> slot.addState(state));
    return state;
  }

  /** How far each parameter with an adaptive rate is from an earlier state, by name. */
  public Map<String, Double> adaptiveDistancesFrom(Map<String, float[]> start) {
    return slots.stream()
        .filter(Slot::isAdaptive)
        .collect(Collectors.toMap(Slot::name, slot -> slot.distanceFrom(of(slot, start))));
  }

  /** Puts each of those parameters at a distance from an earlier state, in the same direction. */
  public void stretch(Map<String, float[]> start, Map<String, Double> distances) {
    slots.stream()
        .filter(Slot::isAdaptive)
        .forEach(slot -> slot.stretch(of(slot, start), of(slot, distances)));
  }

  private static <T> T of(Slot slot, Map<String, T> byName) {
    return Objects.requireNonNull(byName.get(slot.name()), slot.name());
  }
}
