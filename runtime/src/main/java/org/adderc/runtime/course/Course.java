package org.adderc.runtime.course;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.adderc.convert.Calibration;
import org.adderc.convert.ConversionRequest;
import org.adderc.convert.ConversionResult;
import org.adderc.convert.Converter;
import org.adderc.convert.FittedModel;
import org.adderc.convert.LayerOutcome;
import org.adderc.convert.quantize.GraphCalibration;
import org.adderc.convert.quantize.Quantizer;
import org.adderc.core.AddercException;
import org.adderc.core.UnsupportedModelException;
import org.adderc.data.Augmentation;
import org.adderc.data.DataSource;
import org.adderc.data.Dataset;
import org.adderc.data.InputSpec;
import org.adderc.data.Preprocessing;
import org.adderc.engine.Evaluator;
import org.adderc.engine.InputShapes;
import org.adderc.engine.ModelProperties;
import org.adderc.engine.Monitor;
import org.adderc.engine.Score;
import org.adderc.engine.Session;
import org.adderc.ir.backend.Backend;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.op.Op;
import org.adderc.passes.Pipeline;
import org.adderc.runtime.files.ModelFiles;
import org.adderc.train.Checkpoints;
import org.adderc.train.Job;
import org.adderc.train.Stepper;
import org.adderc.train.Trainer;
import org.adderc.train.Venue;
import org.adderc.train.network.Classifier;
import org.adderc.train.recipe.Choices;
import org.adderc.train.recipe.Objective.CrossEntropy;
import org.adderc.train.recipe.Recipe;
import org.adderc.train.recipe.Setting;
import org.adderc.train.recipe.Settings;

/** The way from a model's file to a trained model. */
public final class Course {
  private final TrainingRequest request;
  private final Venue venue;
  private final Backend backend;
  private final Monitor monitor;
  private final Graph model;
  private final Preprocessing preprocessing;
  private final DataSource source;
  private final Classifier classifier;
  private final Job job;
  private final Checkpoints checkpoints;

  /**
   * Reads the files, and refuses whatever would stop the run later. The back end measures the
   * result, and stays the caller's.
   */
  public Course(TrainingRequest request, Venue venue, Backend backend, Monitor monitor) {
    ConversionRequest conversion = request.conversion();
    this.request = request;
    this.venue = venue;
    this.backend = backend;
    this.monitor = monitor;
    this.model = Pipeline.simplify(ModelFiles.read(request.source()));
    namingTheModel(() -> Classifier.requireOneInputAndOutput(model));
    requireFittingFlags();
    this.preprocessing = conversion.preprocessing().resolve(model);
    this.source = request.openData();
    source.notices().forEach(monitor::warn);
    Dataset found = source.training(InputShapes.specs(model, conversion.shape()), preprocessing);
    this.classifier = classifierFor(found);
    Optional<Graph> teacher = teacher();
    Dataset data = withoutMisleadingLabels(found, teacher.isPresent());
    Choices ofRecipe = request.recipe().complete(request.choices().over(suitedTo(data)));
    Choices settings = request.choices().over(venue.defaults(ofRecipe).over(ofRecipe));
    this.job = new Job(model, Set.of(), teacher, data, Settings.of(settings));
    namingTheModel(() -> venue.check(job));
    requireLayersToQuantize();
    requireAFitToLimit();
    Map<String, String> identity =
        new LinkedHashMap<>(Identity.of(request, settings, data, preprocessing));
    identity.putAll(venue.identity(job));
    this.checkpoints = Checkpoints.open(request.checkpoint(), identity, request.resume(), monitor);
  }

  public TrainingResult run() {
    return isAdderNet() || request.noAdder() ? trainAsItIs() : convertAndTrain();
  }

  private Classifier classifierFor(Dataset data) {
    try {
      return Classifier.of(model, data.inputs().getFirst().shape(1));
    } catch (UnsupportedModelException e) {
      throw named(e);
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

  private TrainingResult convertAndTrain() {
    Converter converter = new Converter(model, request.conversion(), backend, monitor);
    if (!startsFromFit() && !request.fromScratch()) {
      converter.warnIfNearChance();
    }
    FittedModel start =
        startsFromFit() ? converter.fit(this::quantizedIfAsked) : converter.unfitted();
    Set<String> toConvert = startsFromFit() ? Set.of() : convertedLayers(start);
    ConversionResult converted = converter.finish(start.withGraph(train(start.graph(), toConvert)));
    Optional<Score> before = converted.scoreBefore().filter(_ -> !request.fromScratch());
    return result(converted.graph(), before, converted.scoreAfter(), Optional.of(converted));
  }

  private TrainingResult trainAsItIs() {
    Optional<Score> before = request.fromScratch() ? Optional.empty() : score(model);
    before.ifPresent(score -> Evaluator.warnIfNearChance(score, monitor));
    Graph trained = train(model, Set.of());
    Optional<Score> after = score(trained);
    if (after.isPresent() && !source.hasSplits()) {
      Evaluator.warnOfOneSplit(monitor);
    }
    return result(trained, before, after, Optional.empty());
  }

  private Graph train(Graph start, Set<String> toConvert) {
    // A grid suits weights that already work at p = 1. Others are quantized once they do.
    boolean inTheLoop =
        toConvert.isEmpty() && !request.fromScratch() && job.settings().distances().startP() < 2;
    return inTheLoop
        ? runTrainer(quantizedIfAsked(start), toConvert)
        : quantizedIfAsked(runTrainer(start, toConvert));
  }

  private Graph quantizedIfAsked(Graph graph) {
    ConversionRequest conversion = request.conversion();
    if (conversion.bits().isEmpty()) {
      return graph;
    }
    Calibration samples = Calibration.open(graph, conversion, monitor);
    return GraphCalibration.run(graph, samples, conversion, monitor).graph();
  }

  private Graph runTrainer(Graph start, Set<String> toConvert) {
    Job ready = new Job(start, toConvert, job.teacher(), job.data(), job.settings());
    int threads = request.conversion().threads();
    try (Stepper stepper = venue.open(ready, request.device(), threads, monitor)) {
      return new Trainer(stepper, checkpoints, monitor).train(job.settings().run().epochs());
    }
  }

  /** Weights that were fitted at p = 1 mean something else at p = 2. */
  private boolean startsFromFit() {
    return request.recipe() == Recipe.DISTILL
        && !request.fromScratch()
        && job.settings().distances().startP() < 2;
  }

  private static Set<String> convertedLayers(FittedModel plan) {
    return plan.layers().stream()
        .filter(LayerOutcome::converted)
        .map(outcome -> outcome.layer().name())
        .collect(Collectors.toSet());
  }

  private Dataset withoutMisleadingLabels(Dataset data, boolean hasTeacher) {
    int named = source.classNames().size();
    boolean keepsItsClasses = hasTeacher || !request.fromScratch();
    if (!data.isLabelled()
        || !source.namesFewerClassesThan(classifier.classes())
        || !keepsItsClasses) {
      return data;
    }
    String consequence =
        hasTeacher ? "training follows the teacher alone" : "the model learns the data's numbering";
    monitor.warn(
        "%s has %d classes and the model %d, so their numbers may differ; %s"
            .formatted(source, named, classifier.classes(), consequence));
    return hasTeacher ? data.withoutLabels() : data;
  }

  /** The defaults that follow from the model and the data, rather than from the recipe. */
  private Choices suitedTo(Dataset data) {
    boolean sigmoid = classifier.endsInSigmoid() || classifier.classes() == 1;
    Choices suited =
        Choices.NONE
            .with(Setting.SEED, request.conversion().seed())
            .with(Setting.AUGMENT, augmentationFor(data.inputs().getFirst()))
            .with(Setting.LOSS, sigmoid ? CrossEntropy.SIGMOID : CrossEntropy.SOFTMAX);
    return isAdderNet() && !request.fromScratch() ? suited.with(Setting.START_P, 1.0) : suited;
  }

  /** Models of grey images have seldom seen shifted ones, and lose accuracy in relearning them. */
  private Augmentation augmentationFor(InputSpec input) {
    boolean augments = request.fromScratch() || (input.isImage() && input.isColour());
    return augments ? Augmentation.defaultFor(input) : Augmentation.NONE;
  }

  private Optional<Graph> teacher() {
    if (request.teacher().isPresent()) {
      return Optional.of(Pipeline.simplify(ModelFiles.read(request.teacher().get())));
    }
    return request.recipe() == Recipe.DISTILL ? Optional.of(model) : Optional.empty();
  }

  private void requireFittingFlags() {
    if (isAdderNet() && request.noAdder()) {
      throw new AddercException(
          request.source() + " is an AdderNet, and --no-adder trains a CNN; leave it out");
    }
    ConversionRequest conversion = request.conversion();
    boolean choosesLayers = conversion.allLayers() || !conversion.keep().isEmpty();
    if (choosesLayers && (isAdderNet() || request.noAdder())) {
      throw new NothingToConvertException(
          "--keep and --all-layers choose layers to convert, and %s is trained as it is; leave them out"
              .formatted(request.source()));
    }
    boolean ownTeacher = request.recipe() == Recipe.DISTILL && request.teacher().isEmpty();
    if (ownTeacher && (isAdderNet() || request.noAdder())) {
      throw new AddercException(
          "distilling %s needs a teacher: name the CNN with --teacher, or train on labels alone with --recipe paper"
              .formatted(request.source()));
    }
  }

  private void requireAFitToLimit() {
    boolean fits = startsFromFit() && !isAdderNet() && !request.noAdder();
    if (request.conversion().maxDrop().isPresent() && !fits) {
      throw new AddercException(
          "--max-drop chooses layers by fitting a CNN, and this run does not start from that fit; name the layers with --keep");
    }
  }

  private void requireLayersToQuantize() {
    if (request.conversion().bits().isEmpty()) {
      return;
    }
    if (request.noAdder() || job.settings().distances().endP() != 1) {
      throw new AddercException(
          "--bits quantizes adder layers at p = 1; leave out --no-adder and --end-p");
    }
    if (isAdderNet()) {
      Quantizer.requireFloatAdderLayers(model, request.source());
    }
  }

  private boolean isAdderNet() {
    return model.nodes().stream().anyMatch(node -> node.op() instanceof Op.AdderConv);
  }

  /** The names that replace any in the model. From scratch, it learns only the data's classes. */
  private List<String> newClassNames() {
    List<String> given = request.classNames();
    return given.isEmpty() && request.fromScratch() ? source.classNames() : given;
  }

  private Optional<Score> score(Graph graph) {
    Dataset samples = source.evaluation(job.data().inputs(), preprocessing);
    if (!samples.isLabelled() || classifier.classes() == 1) {
      return Optional.empty();
    }
    Session session = new Session(graph, backend, monitor);
    return Optional.of(Evaluator.evaluate(session, samples, "scoring the model", monitor));
  }

  private TrainingResult result(
      Graph graph,
      Optional<Score> before,
      Optional<Score> after,
      Optional<ConversionResult> conversion) {
    int epochs = job.settings().run().epochs();
    Graph stamped = ModelProperties.stamp(graph, preprocessing, source.classNames());
    Graph named = ModelProperties.withClassNames(stamped, newClassNames());
    return new TrainingResult(named, epochs, venue.samples(job), before, after, conversion);
  }
}
