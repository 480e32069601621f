package org.adderc.train;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adderc.core.AddercException;
import org.adderc.core.InvalidDataException;
import org.adderc.core.InvalidModelException;
import org.adderc.core.UnsupportedModelException;
import org.adderc.ir.graph.Graph;
import org.adderc.ir.graph.Input;
import org.adderc.ir.graph.Node;
import org.adderc.ir.graph.Value;
import org.adderc.ir.op.Op;
import org.adderc.ir.type.TensorType;
import org.adderc.train.network.Classifier;
import org.adderc.train.network.Regressor;
import org.adderc.train.network.Trainability;
import org.adderc.train.network.Trainee;
import org.adderc.train.recipe.Objective.Criterion;

/** Finds what would stop a job, before any time is spent on it. */
public final class Preflight {
  private static final long MEGABYTE = 1 << 20;

  private Preflight() {}

  /** Throws, with the remedy, unless the job can run. Its model need not be converted yet. */
  public static void check(Job job) {
    check(job, job.data().classCount());
  }

  /** The same, for a job with a sample of data that has this many classes in all. */
  public static void check(Job job, int classes) {
    Trainee student = job.cut(job.model());
    Trainability.require(student);
    if (job.data().size() < 2) {
      throw new InvalidDataException(
          "training needs at least 2 samples, and the data has " + job.data().size());
    }
    switch (student) {
      case Classifier classifier -> checkClassifier(job, classifier, classes);
      case Regressor regressor -> checkRegressor(job, regressor);
    }
    boolean quantized =
        student.graph().nodes().stream().anyMatch(node -> node.op() instanceof Op.Quantize);
    if (quantized && job.settings().distances().endP() != 1) {
      throw new AddercException("a quantized model must end at p = 1; leave out TrainOptions.endP");
    }
    checkMemory(job, student);
  }

  private static void checkClassifier(Job job, Classifier student, int classes) {
    checkLabels(job, student, classes);
    job.teacher().ifPresent(teacher -> checkTeacher(job, teacher, student));
    if (student.classes() == 1 && job.settings().objective().loss() == Criterion.SOFTMAX) {
      throw new AddercException(
          "a softmax of one logit is always 1; use TrainOptions.loss(SIGMOID)");
    }
  }

  private static void checkRegressor(Job job, Regressor student) {
    if (job.teacher().isEmpty()) {
      throw new UnsupportedModelException(
          "only a classifier learns from labels, and any other model needs a teacher; use TrainOptions.recipe(DISTILL), or name one with TrainOptions.teacher");
    }
    requireSameInputs(job.teacher().get(), student);
    List<TensorType> wanted = resultTypes(student);
    List<TensorType> given = resultTypes(job.cut(job.teacher().get()));
    if (!given.equals(wanted)) {
      throw new InvalidModelException(
          "the teacher gives %s, and the model %s; they must give the same outputs, in the same order"
              .formatted(listed(given), listed(wanted)));
    }
  }

  private static List<TensorType> resultTypes(Trainee model) {
    return model.results().stream().map(Value::type).toList();
  }

  private static void checkLabels(Job job, Classifier student, int classes) {
    if (job.data().isLabelled()) {
      job.data().requireClassesAtMost(Math.max(2, student.classes()), classes);
    } else if (job.teacher().isEmpty()) {
      throw new InvalidDataException(
          "%s has no labels, and there is no teacher; use labelled data, or TrainOptions.recipe(DISTILL)"
              .formatted(job.data()));
    }
  }

  private static void checkTeacher(Job job, Graph graph, Classifier student) {
    try {
      compareTeacher(job, graph, student);
    } catch (UnsupportedModelException e) {
      throw new InvalidModelException(
          "the teacher is not a classifier with one input and one output; give TrainOptions.teacher the CNN",
          e);
    }
  }

  private static void compareTeacher(Job job, Graph graph, Classifier student) {
    Classifier.requireOneInputAndOutput(graph);
    requireSameInputs(graph, student);
    Classifier teacher = Classifier.of(graph, job.sampleShape());
    if (teacher.classes() != student.classes()) {
      throw new InvalidModelException(
          "the teacher has %d classes, and the model %d; they must have the same ones"
              .formatted(teacher.classes(), student.classes()));
    }
  }

  private static void requireSameInputs(Graph teacher, Trainee student) {
    List<TensorType> taken = teacher.inputs().stream().map(Input::type).toList();
    List<TensorType> fed = student.graph().inputs().stream().map(Input::type).toList();
    boolean same =
        taken.size() == fed.size()
            && IntStream.range(0, fed.size()).allMatch(at -> takes(taken.get(at), fed.get(at)));
    if (!same) {
      throw new InvalidModelException(
          "the teacher takes %s, and the model %s; they must take the same input"
              .formatted(listed(taken), listed(fed)));
    }
  }

  private static String listed(List<TensorType> types) {
    return types.stream().map(TensorType::toString).collect(Collectors.joining(" and "));
  }

  private static boolean takes(TensorType declared, TensorType sample) {
    if (declared.element() != sample.element() || declared.rank() != sample.rank()) {
      return false;
    }
    for (int axis = 1; axis < sample.rank(); axis++) {
      if (declared.isFixed(axis) && declared.dimension(axis) != sample.dimension(axis)) {
        return false;
      }
    }
    return true;
  }

  /** A lower bound, so that it refuses only what cannot fit. Each layer keeps two activations. */
  private static void checkMemory(Job job, Trainee student) {
    long floats = student.graph().inputs().stream().mapToLong(input -> input.type().size()).sum();
    for (Node node : student.graph().nodes()) {
      if (node.op() instanceof Op.Layer) {
        floats += 2 * node.type().size();
      }
    }
    long needed = floats * Float.BYTES * job.batch();
    if (needed > Runtime.getRuntime().maxMemory()) {
      throw tooLarge(job);
    }
  }

  static AddercException tooLarge(Job job) {
    return new AddercException(
        "training on batches of %d samples of %s needs more than the %d MB of heap; use a smaller TrainOptions.batch, or a larger heap"
            .formatted(
                job.batch(),
                Arrays.toString(job.sampleShape()),
                Runtime.getRuntime().maxMemory() / MEGABYTE));
  }
}
