package org.adderc.data;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.adderc.core.Tensor;
import org.adderc.data.classes.ClassMatch;
import org.adderc.data.file.Problems;
import org.jspecify.annotations.Nullable;

/** Samples for a model, read by index when a batch asks for them. Immutable and thread-safe. */
public final class Dataset {
  private final String origin;
  private final Split split;
  private final List<Feed> feeds;
  private final int @Nullable [] labels;
  private final ClassMatch.Known numbering;

  /** For each index, the sample of the feeds and labels that it stands for. */
  private final int[] samples;

  Dataset(String origin, Split split, List<Feed> feeds, int @Nullable [] labels, int size) {
    this(origin, split, feeds, labels, ClassMatch.AS_NUMBERED, IntStream.range(0, size).toArray());
  }

  private Dataset(
      String origin,
      Split split,
      List<Feed> feeds,
      int @Nullable [] labels,
      ClassMatch.Known numbering,
      int[] samples) {
    this.origin = origin;
    this.split = split;
    this.feeds = List.copyOf(feeds);
    this.labels = labels;
    this.numbering = numbering;
    this.samples = samples;
  }

  /** Wraps ready inputs: one tensor for each of the model's, with one row per sample. */
  public static Dataset of(List<InputSpec> inputs, List<Tensor> tensors, int @Nullable [] labels) {
    if (inputs.isEmpty() || inputs.size() != tensors.size()) {
      throw Problems.in(
          TensorFeed.ORIGIN,
          "there are %d for the model's %d inputs.".formatted(tensors.size(), inputs.size()));
    }
    List<Feed> feeds =
        IntStream.range(0, inputs.size())
            .mapToObj(i -> TensorFeed.of(tensors.get(i), inputs.get(i)))
            .toList();
    int size = tensors.getFirst().dimension(0);
    if (tensors.stream().anyMatch(tensor -> tensor.dimension(0) != size)
        || (labels != null && labels.length != size)) {
      throw Problems.in(TensorFeed.ORIGIN, "the inputs and labels differ in their sample counts.");
    }
    if (labels != null && Arrays.stream(labels).anyMatch(label -> label < 0)) {
      throw Problems.in(TensorFeed.ORIGIN, "a label is negative. Number the classes from 0.");
    }
    return new Dataset(
        TensorFeed.ORIGIN, Split.ALL, feeds, labels == null ? null : labels.clone(), size);
  }

  public int size() {
    return samples.length;
  }

  public Split split() {
    return split;
  }

  /** The model's inputs, with dynamic sizes fixed at those of the data. */
  public List<InputSpec> inputs() {
    return feeds.stream().map(Feed::input).toList();
  }

  public boolean isLabelled() {
    return labels != null;
  }

  public int label(int index) {
    if (labels == null) {
      throw new IllegalStateException(origin + " has no labels");
    }
    return numbering.outputOf(labels[samples[index]]);
  }

  /** The largest label plus one, or 0 without labels. */
  public int classCount() {
    return isLabelled() ? IntStream.range(0, size()).map(this::label).max().orElse(-1) + 1 : 0;
  }

  /** Refuses labels that a model with this many outputs cannot predict. */
  public void requireClassesAtMost(int outputs) {
    requireClassesAtMost(outputs, classCount());
  }

  /** The same, for a sample of data that has this many classes in all. */
  public void requireClassesAtMost(int outputs, int classes) {
    if (classes > outputs) {
      throw Problems.in(
          origin,
          ("its labels go up to %d, but the model scores only %d classes. Use the model's own"
                  + " classes, numbered from 0.")
              .formatted(classes - 1, outputs));
    }
  }

  public Batch batch(int[] indices) {
    return batch(indices, Augmentation.NONE, 0);
  }

  /** A sample's change depends on the seed and on the sample alone: give each epoch a new seed. */
  public Batch batch(int[] indices, Augmentation augmentation, long seed) {
    int[] chosen = samplesAt(indices);
    List<Tensor> inputs =
        feeds.stream().map(feed -> feed.batch(chosen, augmentation, seed)).toList();
    int[] classes = isLabelled() ? Arrays.stream(indices).map(this::label).toArray() : new int[0];
    return new Batch(indices.length, inputs, classes);
  }

  /** The samples from {@code from} up to but not including {@code to}. */
  public Batch range(int from, int to) {
    return batch(IntStream.range(from, to).toArray());
  }

  /** One sample of the first input, as {@link Packing} has it. */
  public byte[] packed(int index) {
    return feeds.getFirst().packed(samples[index]);
  }

  public Dataset subset(int[] indices) {
    return new Dataset(origin, split, feeds, labels, numbering, samplesAt(indices));
  }

  /** The first {@code count} samples, or all if there are fewer. */
  public Dataset first(int count) {
    return subset(IntStream.range(0, Math.min(count, size())).toArray());
  }

  /** A random choice of {@code count} samples, or all if there are fewer, in random order. */
  public Dataset sample(int count, long seed) {
    return subset(Arrays.copyOf(shuffledIndices(seed), Math.min(count, size())));
  }

  /** Every index once, in an order that depends on the seed alone. */
  public int[] shuffledIndices(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] order = new int[size()];
    for (int i = 0; i < order.length; i++) {
      int place = random.nextInt(i + 1);
      order[i] = order[place];
      order[place] = i;
    }
    return order;
  }

  /** The same samples, with each label replaced by the model's output for it. */
  public Dataset labelledBy(ClassMatch.Known match) {
    return new Dataset(origin, split, feeds, labels, match, samples);
  }

  /** How the stored labels become those that this gives. */
  public ClassMatch.Known numbering() {
    return numbering;
  }

  /** The image whose own size became the first input's, if nothing else settled that. */
  public Optional<String> sizedBy() {
    return feeds.getFirst().sizedBy();
  }

  public Dataset withoutLabels() {
    return new Dataset(origin, split, feeds, null, numbering, samples);
  }

  @Override
  public String toString() {
    return origin;
  }

  private int[] samplesAt(int[] indices) {
    return Arrays.stream(indices).map(index -> samples[index]).toArray();
  }
}
