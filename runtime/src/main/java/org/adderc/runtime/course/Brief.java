package org.adderc.runtime.course;

import java.util.List;
import java.util.Optional;
import org.adderc.convert.Calibration;
import org.adderc.convert.Candidates;
import org.adderc.convert.ConversionRequest;
import org.adderc.convert.Purpose;
import org.adderc.core.AddercException;
import org.adderc.data.Dataset;
import org.adderc.engine.Labelling.Unmatched;
import org.adderc.engine.Monitor;
import org.adderc.ir.analysis.OpenEnd;
import org.adderc.ir.graph.Graph;
import org.adderc.passes.Pipeline;
import org.adderc.passes.convert.LayerSelection.Choice;
import org.adderc.train.Venue;
import org.adderc.train.network.Trainability;

/**
 * A request that has been checked against its model and its data. Whatever can show a mistake in it
 * has done so by now, and no long work has begun.
 *
 * @param original the model as it came, simplified, and without any open end
 * @param openEnd what follows a NonMaxSuppression, which stays as it is
 * @param choices which of its layers to convert; empty unless that is the purpose
 * @param tuition present if the model is to be trained
 */
public record Brief(
    Purpose purpose,
    ConversionRequest request,
    Graph original,
    Optional<OpenEnd> openEnd,
    List<Choice> choices,
    Calibration calibration,
    Optional<Tuition> tuition) {

  public Brief {
    choices = List.copyOf(choices);
  }

  public static Brief toConvert(Graph imported, ConversionRequest request, Monitor monitor) {
    if (request.maxDrop().isPresent() && request.data().isEmpty()) {
      throw new AddercException(
          "ConvertOptions.maxDrop needs ConvertOptions.data to measure the drop on");
    }
    Graph whole = Pipeline.simplify(imported);
    Optional<OpenEnd> openEnd = OpenEnd.of(whole);
    Graph cnn = openEnd.map(OpenEnd::body).orElse(whole);
    List<Choice> choices = Candidates.select(cnn, request);
    Calibration calibration = Calibration.open(cnn, request, Unmatched.NOT_SCORED, monitor);
    return new Brief(
        Purpose.CONVERT, request, cnn, openEnd, choices, calibration, Optional.empty());
  }

  public static Brief toQuantize(Graph imported, ConversionRequest request, Monitor monitor) {
    Graph whole = Pipeline.simplify(imported);
    Optional<OpenEnd> openEnd = OpenEnd.of(whole);
    Graph adderNet = openEnd.map(OpenEnd::body).orElse(whole);
    Candidates.requireFloatAdderLayers(adderNet, request.source());
    Calibration calibration = Calibration.open(adderNet, request, Unmatched.NOT_SCORED, monitor);
    return new Brief(
        Purpose.QUANTIZE, request, adderNet, openEnd, List.of(), calibration, Optional.empty());
  }

  public static Brief toTrain(
      Graph imported, TrainingRequest training, Venue venue, Monitor monitor) {
    ConversionRequest request = training.conversion();
    Graph whole = Pipeline.simplify(imported);
    Optional<OpenEnd> openEnd = OpenEnd.of(whole);
    Graph model = openEnd.map(OpenEnd::body).orElse(whole);
    TrainingRules rules = new TrainingRules(training, model);
    rules.checkModel();
    Calibration calibration = Calibration.open(model, request, training.unmatchedLabels(), monitor);
    Tuition tuition = Tuition.prepare(rules, calibration, venue, monitor);
    List<Choice> choices = rules.converts() ? tuition.chooseLayers() : List.of();
    Purpose purpose = rules.converts() ? Purpose.CONVERT : Purpose.TRAIN_AS_IT_IS;
    return new Brief(purpose, request, model, openEnd, choices, calibration, Optional.of(tuition));
  }

  /** The model to write, given what became of the original. */
  public Graph whole(Graph result) {
    return openEnd.map(parts -> parts.after(result)).orElse(result);
  }

  public boolean converts() {
    return purpose == Purpose.CONVERT;
  }

  /** Whether layers are converted by a fit, rather than by training. */
  boolean fits() {
    return converts() && tuition.map(Tuition::startsFromFit).orElse(true);
  }

  /** The terms of each layer that training converts. */
  int unfittedTerms() {
    return tuition.map(Tuition::unfittedTerms).orElse(1);
  }

  boolean quantizes() {
    return request.bits().isPresent();
  }

  boolean keepsWeights() {
    return tuition.map(Tuition::keepsWeights).orElse(true);
  }

  /** Whether the adder layers work at p = 1 before any training. A grid suits no others. */
  boolean startsAsAdderNet() {
    return converts() ? fits() : tuition.map(Tuition::startsBelowTwo).orElse(true);
  }

  /** Whether the model could be trained on these samples, which must be real ones. */
  boolean isTrainable() {
    Dataset data = calibration.training();
    return calibration.source().isPresent()
        && data.size() > 1
        && Trainability.holds(original, data.inputs());
  }
}
