package org.adderc.runtime.course;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.adderc.convert.Calibration;
import org.adderc.convert.Candidates;
import org.adderc.convert.ConversionRequest;
import org.adderc.convert.FormerLayers;
import org.adderc.data.Augmentation;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.engine.Monitor;
import org.adderc.ir.analysis.OpenEnd;
import org.adderc.ir.graph.Graph;
import org.adderc.passes.Pipeline;
import org.adderc.passes.convert.LayerSelection.Choice;
import org.adderc.runtime.files.ModelFiles;
import org.adderc.train.Checkpoints;
import org.adderc.train.Job;
import org.adderc.train.Stepper;
import org.adderc.train.Trainer;
import org.adderc.train.Venue;
import org.adderc.train.network.Classifier;
import org.adderc.train.network.Regressor;
import org.adderc.train.network.Trainee;
import org.adderc.train.recipe.Choices;
import org.adderc.train.recipe.Objective.Criterion;
import org.adderc.train.recipe.Recipe;
import org.adderc.train.recipe.Setting;
import org.adderc.train.recipe.Settings;

/** The training that a brief asks for, with every setting decided and its checkpoint open. */
public final class Tuition {
  private final TrainingRules rules;
  private final Venue venue;
  private final Job job;
  private final Checkpoints checkpoints;

  private Tuition(TrainingRules rules, Venue venue, Job job, Checkpoints checkpoints) {
    this.rules = rules;
    this.venue = venue;
    this.job = job;
    this.checkpoints = checkpoints;
  }

  static Tuition prepare(
      TrainingRules rules, Calibration calibration, Venue venue, Monitor monitor) {
    TrainingRequest request = rules.request();
    Trainee trainee = rules.traineeFor(calibration.training());
    Optional<Graph> teacher = teacher(rules);
    Dataset data =
        trainee instanceof Classifier
            ? calibration.training()
            : withoutLabels(calibration, monitor);
    Choices suited = suitedTo(rules, trainee, data);
    Choices ofRecipe = request.recipe().complete(request.choices().over(suited));
    Choices settings = request.choices().over(venue.defaults(ofRecipe).over(ofRecipe));
    Job job = new Job(rules.model(), Set.of(), teacher, data, Settings.of(settings));
    rules.checkJob(job, venue);
    Dataset known =
        trainee instanceof Classifier classifier
            ? asCheckpointsKnowIt(calibration, classifier, job)
            : data;
    Map<String, String> identity =
        new LinkedHashMap<>(Identity.of(request, settings, known, calibration.preprocessing()));
    identity.putAll(venue.identity(job));
    Checkpoints checkpoints =
        Checkpoints.open(request.checkpoint(), identity, request.resume(), monitor);
    Tuition tuition = new Tuition(rules, venue, job, checkpoints);
    if (tuition.resumesFromBeforeTerms()
        && tuition.startsFromFit()
        && request.conversion().bits().isPresent()) {
      monitor.warn(
          "the checkpoint is from a release that chose its grids differently, and does not hold them; its weights go on with new ones");
    }
    return tuition;
  }

  public int epochs() {
    return job.settings().run().epochs();
  }

  /** How many samples the data has to learn from. */
  public long samples() {
    return venue.samples(job);
  }

  public boolean keepsWeights() {
    return !rules.request().fromScratch();
  }

  boolean startsFromFit() {
    return rules.startsFromFit(job.settings());
  }

  boolean startsBelowTwo() {
    return keepsWeights() && job.settings().distances().startP() < 2;
  }

  /** The layers to convert, which for a resumed run are those that it began with. */
  List<Choice> chooseLayers() {
    ConversionRequest request = rules.request().conversion();
    return resumesFromBeforeTerms()
        ? Candidates.selectAsFirstReleased(rules.model(), request)
        : Candidates.select(rules.model(), request);
  }

  /**
   * The terms that a resumed run's fit came to. Stated ones win, and the checkpoint refuses others.
   */
  Optional<Map<String, Integer>> resumedTerms(List<Choice> choices, Calibration calibration) {
    OptionalInt stated = rules.request().conversion().terms().stated();
    if (resumesFromBeforeTerms()) {
      return Optional.of(
          formerAdders(choices, calibration).stream()
              .collect(Collectors.toMap(layer -> layer, _ -> stated.orElse(1))));
    }
    return checkpoints
        .resumedTerms()
        .map(
            began ->
                began.entrySet().stream()
                    .collect(
                        Collectors.toMap(
                            Map.Entry::getKey, layer -> stated.orElse(layer.getValue()))));
  }

  private boolean resumesFromBeforeTerms() {
    return checkpoints.resumedTerms().filter(Map::isEmpty).isPresent();
  }

  private Set<String> formerAdders(List<Choice> choices, Calibration calibration) {
    if (rules.request().conversion().maxDrop().isEmpty()) {
      return chosenNames(choices);
    }
    Map<String, float[]> weights = new HashMap<>();
    for (Choice choice : choices.stream().filter(Choice::converts).toList()) {
      String layer = choice.layer().name();
      checkpoints
          .resumedWeights(layer, choice.layer().constant(1).size())
          .ifPresent(stored -> weights.put(layer, stored));
    }
    return FormerLayers.adders(rules.model(), weights, calibration);
  }

  private static Set<String> chosenNames(List<Choice> choices) {
    return choices.stream()
        .filter(Choice::converts)
        .map(choice -> choice.layer().name())
        .collect(Collectors.toSet());
  }

  /** The terms of each layer that training converts: those stated, or begun with, or else one. */
  int unfittedTerms() {

    int began =
        checkpoints.resumedTerms().flatMap(terms -> terms.values().stream().findAny()).orElse(1);
    return rules.request().conversion().terms().stated().orElse(began);
  }

  /** Trains a model, and converts the chosen layers on the way. */
  Graph train(Graph start, List<Choice> choices, Monitor monitor) {

    Job ready =
        new Job(
            start,
            chosenNames(choices),
            unfittedTerms(),
            job.teacher(),
            job.data(),
            job.settings());
    TrainingRequest request = rules.request();
    int threads = request.conversion().threads();
    try (Stepper stepper = venue.open(ready, request.device(), threads, monitor)) {
      return new Trainer(stepper, checkpoints, monitor).train(epochs());
    }
  }

  private static Dataset withoutLabels(Calibration calibration, Monitor monitor) {
    if (calibration.training().isLabelled()) {
      monitor.warn(
          "the labels only measure accuracy: with a squared loss, training follows the teacher alone");
    }
    return calibration.training().withoutLabels();
  }

  private static Optional<Graph> teacher(TrainingRules rules) {
    TrainingRequest request = rules.request();
    if (request.teacher().isPresent()) {
      return Optional.of(
          OpenEnd.bodyOf(Pipeline.simplify(ModelFiles.read(request.teacher().get()))));
    }
    return request.recipe() == Recipe.DISTILL ? Optional.of(rules.model()) : Optional.empty();
  }

  /**
   * The first release left out the labels of a subset of the classes where there was a teacher, and
   * its checkpoints know their data without them.
   */
  private static Dataset asCheckpointsKnowIt(
      Calibration calibration, Classifier classifier, Job job) {
    int named = calibration.source().orElseThrow().classNames().size();
    boolean isSubset = named > 0 && named < classifier.classes();
    return isSubset && job.teacher().isPresent() ? job.data().withoutLabels() : job.data();
  }

  /** The defaults that follow from the model and the data, rather than from the recipe. */
  private static Choices suitedTo(TrainingRules rules, Trainee trainee, Dataset data) {
    TrainingRequest request = rules.request();
    Choices suited =
        Choices.NONE
            .with(Setting.SEED, request.conversion().seed())
            .with(Setting.AUGMENT, augmentationFor(data.inputs(), request))
            .with(Setting.LOSS, lossFor(trainee));
    return rules.isAdderNet() && !request.fromScratch()
        ? suited.with(Setting.START_P, 1.0)
        : suited;
  }

  private static Criterion lossFor(Trainee trainee) {
    return switch (trainee) {
      case Classifier classifier ->
          classifier.endsInSigmoid() || classifier.classes() == 1
              ? Criterion.SIGMOID
              : Criterion.SOFTMAX;
      case Regressor _ -> Criterion.SQUARED;
    };
  }

  /**
   * Models of grey images have seldom seen shifted ones, and lose accuracy in relearning them.
   * Several inputs belong together in ways that a shift or a mirror may break, as a stereo pair
   * does.
   */
  private static Augmentation augmentationFor(List<InputSpec> inputs, TrainingRequest request) {
    if (inputs.size() > 1) {
      return Augmentation.NONE;
    }
    InputSpec input = inputs.getFirst();
    boolean augments = request.fromScratch() || (input.isImage() && input.isColour());
    return augments ? Augmentation.defaultFor(input) : Augmentation.NONE;
  }
}
