package org.adderc.runtime.course;

import org.adderc.convert.Candidates;
import org.adderc.convert.ConversionRequest;
import org.adderc.core.AddercException;
import org.adderc.core.UnsupportedModelException;
import org.adderc.data.Dataset;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.op.Op;
import org.adderc.train.Job;
import org.adderc.train.Venue;
import org.adderc.train.network.Classifier;
import org.adderc.train.recipe.Recipe;
import org.adderc.train.recipe.Settings;

/** What a training request may ask of its model, and the refusals where it asks for more. */
record TrainingRules(TrainingRequest request, Graph model) {

  boolean isAdderNet() {
    return model.nodes().stream().anyMatch(node -> node.op() instanceof Op.AdderConv);
  }

  boolean converts() {
    return !isAdderNet() && !request.noAdder();
  }

  /** Weights that were fitted at p = 1 mean something else at p = 2. */
  boolean startsFromFit(Settings settings) {
    return converts()
        && request.recipe() == Recipe.DISTILL
        && !request.fromScratch()
        && settings.distances().startP() < 2;
  }

  /** What can be checked before the data is opened. */
  void checkModel() {
    namingTheModel(() -> Classifier.requireOneInputAndOutput(model));
    if (isAdderNet() && request.noAdder()) {
      throw new AddercException(
          request.source() + " is an AdderNet, and --no-adder trains a CNN; leave it out");
    }
    ConversionRequest conversion = request.conversion();
    if (!converts() && (conversion.allLayers() || !conversion.keep().isEmpty())) {
      throw new NothingToConvertException(
          "--keep and --all-layers choose layers to convert, and %s is trained as it is; leave them out"
              .formatted(request.source()));
    }
    if (!converts() && request.recipe() == Recipe.DISTILL && request.teacher().isEmpty()) {
      throw new AddercException(
          "distilling %s needs a teacher: name the CNN with --teacher, or train on labels alone with --recipe paper"
              .formatted(request.source()));
    }
  }

  Classifier classifierFor(Dataset data) {
    try {
      return Classifier.of(model, data.inputs().getFirst().shape(1));
    } catch (UnsupportedModelException e) {
      throw named(e);
    }
  }

  void checkJob(Job job, Venue venue) {
    namingTheModel(() -> venue.check(job));
    if (request.conversion().bits().isPresent()) {
      requireLayersToQuantize(job.settings());
    }
    if (request.conversion().maxDrop().isPresent() && !startsFromFit(job.settings())) {
      throw new AddercException(
          "--max-drop chooses layers by fitting a CNN, and this run does not start from that fit; name the layers with --keep");
    }
  }

  private void requireLayersToQuantize(Settings settings) {
    if (request.noAdder() || settings.distances().endP() != 1) {
      throw new AddercException(
          "--bits quantizes adder layers at p = 1; leave out --no-adder and --end-p");
    }
    if (isAdderNet()) {
      Candidates.requireFloatAdderLayers(model, request.source());
    }
  }

  private void namingTheModel(Runnable check) {
    try {
      check.run();
    } catch (UnsupportedModelException e) {
      throw named(e);
    }
  }

  private UnsupportedModelException named(UnsupportedModelException refusal) {
    return new UnsupportedModelException(request.source() + ": " + refusal.getMessage(), refusal);
  }
}
