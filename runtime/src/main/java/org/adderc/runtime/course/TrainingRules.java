package org.adderc.runtime.course;

import java.util.Optional;
import org.adderc.convert.Candidates;
import org.adderc.convert.ConversionRequest;
import org.adderc.convert.TermChoice;
import org.adderc.core.AddercException;
import org.adderc.core.UnsupportedModelException;
import org.adderc.data.Dataset;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.op.Op;
import org.adderc.train.Job;
import org.adderc.train.Venue;
import org.adderc.train.network.Regressor;
import org.adderc.train.network.Trainee;
import org.adderc.train.recipe.Objective.Criterion;
import org.adderc.train.recipe.Recipe;
import org.adderc.train.recipe.Setting;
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
    if (isAdderNet() && request.noAdder()) {
      throw new AddercException(
          request.source()
              + " is an AdderNet, and TrainOptions.noAdder trains a CNN; leave it out");
    }
    ConversionRequest conversion = request.conversion();
    if (!converts() && (conversion.allLayers() || !conversion.keep().isEmpty())) {
      throw new NothingToConvertException(
          "ConvertOptions.keep and ConvertOptions.allLayers choose layers to convert, and %s is trained as it is; leave them out"
              .formatted(request.source()));
    }
    if (!converts() && !(conversion.terms() instanceof TermChoice.Unstated)) {
      throw new NothingToConvertException(
          "ConvertOptions.terms is for layers that are converted, and %s is trained as it is; leave it out"
              .formatted(request.source()));
    }
    if (!converts() && request.recipe() == Recipe.DISTILL && request.teacher().isEmpty()) {
      throw new AddercException(
          "distilling %s needs a teacher: name the CNN with TrainOptions.teacher, or train on labels alone with TrainOptions.recipe(PAPER)"
              .formatted(request.source()));
    }
  }

  /** The loss that the request chose, or else the model's form, says what kind it is. */
  Trainee traineeFor(Dataset data) {
    try {
      Trainee byForm = Trainee.byForm(model, data.inputs());
      Optional<Criterion> chosen = request.choices().find(Setting.LOSS);
      if (byForm instanceof Regressor && chosen.orElse(Criterion.SQUARED) != Criterion.SQUARED) {
        throw new UnsupportedModelException(
            "softmax and sigmoid losses are for a classifier, with one input and one score per class; leave out TrainOptions.loss");
      }
      return chosen.map(loss -> Trainee.of(model, data.inputs(), loss)).orElse(byForm);
    } catch (UnsupportedModelException e) {
      throw named(e);
    }
  }

  void checkJob(Job job, Venue venue) {
    namingTheModel(() -> venue.check(job));
    if (request.conversion().bits().isPresent()) {
      requireLayersToQuantize(job.settings());
    }
    if (request.conversion().terms() instanceof TermChoice.Auto && !startsFromFit(job.settings())) {
      throw new AddercException(
          "ConvertOptions.autoTerms chooses by fitting a CNN, and this run does not start from that fit; give a number with ConvertOptions.terms");
    }
    if (request.conversion().maxDrop().isPresent() && !startsFromFit(job.settings())) {
      throw new AddercException(
          "ConvertOptions.maxDrop chooses layers by fitting a CNN, and this run does not start from that fit; name the layers with ConvertOptions.keep");
    }
  }

  private void requireLayersToQuantize(Settings settings) {
    if (request.noAdder() || settings.distances().endP() != 1) {
      throw new AddercException(
          "ConvertOptions.bits quantizes adder layers at p = 1; leave out TrainOptions.noAdder and TrainOptions.endP");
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
