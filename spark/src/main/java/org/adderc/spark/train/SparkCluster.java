package org.adderc.spark.train;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.adderc.core.InvalidDataException;
import org.adderc.data.DataSource;
import org.adderc.data.format.Samples;
import org.adderc.engine.Monitor;
import org.adderc.spark.rows.ModelInput;
import org.adderc.spark.support.Parcel;
import org.adderc.train.cluster.Assignment;
import org.adderc.train.cluster.Cluster;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/** A corpus that one shuffle has dealt out to workers. Its files are what a retry reads again. */
final class SparkCluster implements Cluster {
  /** The driver's sample is cut to this, which Spark's default limit on results allows. */
  private static final long MOST_SAMPLE_BYTES = 256 << 20;

  /** Enough to warn of an accuracy near chance, or of a large drop. */
  private static final int SAMPLES_JUDGED = 512;

  private final Corpus corpus;
  private final ModelInput input;
  private final JavaPairRDD<Long, byte[]> shares;
  private final Tally tally;

  SparkCluster(Corpus corpus, ModelInput input, int workers, Monitor monitor) {
    JavaPairRDD<Long, byte[]> dealt =
        corpus.entries().keyBy(Entry::key).partitionBy(new HashPartitioner(workers));
    this.corpus = corpus;
    this.input = input;
    this.shares = dealt.filter(keyed -> Entry.isValid(keyed._2()));
    this.tally =
        dealt
            .mapPartitions(share -> List.of(new Parcel<>(Tally.of(share))).iterator())
            .reduce((first, second) -> new Parcel<>(first.content().and(second.content())))
            .content();
    if (tally.skipped() > 0) {
      monitor.warn(
          "%d of %d rows cannot be read, and are left out. One of them is %s"
              .formatted(tally.skipped(), tally.skipped() + tally.samples(), tally.reason()));
    }
    if (tally.samples() == 0) {
      throw new InvalidDataException(corpus.name() + " has no samples to learn from");
    }
  }

  @Override
  public int workers() {
    return shares.getNumPartitions();
  }

  @Override
  public Census census() {
    return tally.census();
  }

  @Override
  public Crew hire(Assignment assignment, Monitor monitor) {
    return new SparkCrew(shares, new BroadcastRun(assignment, input, corpus.labelled()), monitor);
  }

  /** Brings the driver a random sample for the fit, which is the same for any number of workers. */
  DataSource sample(int wanted, Monitor monitor) {
    long affordable = Math.max(2, MOST_SAMPLE_BYTES / (tally.bytes() / tally.samples()));
    if (affordable < Math.min(wanted, tally.samples())) {
      monitor.warn(
          "the driver calibrates on %d samples, as more would pass %d MB"
              .formatted(affordable, MOST_SAMPLE_BYTES >> 20));
    }
    List<byte[]> entries = smallestKeys(Math.min(Math.max(wanted, SAMPLES_JUDGED), affordable));
    List<byte[]> judged = entries.subList(0, Math.min(entries.size(), SAMPLES_JUDGED));
    return DataSource.of(ready(entries), ready(judged), corpus.classNames());
  }

  /** A bound on the keys keeps all the other samples on the executors. Copies count once. */
  private List<byte[]> smallestKeys(long count) {
    List<Tuple2<Long, byte[]>> found = List.of();
    for (double expected = count + 4 * Math.sqrt((double) count);
        found.size() < count;
        expected *= 2) {
      long bound = (long) (expected / tally.samples() * Long.MAX_VALUE);
      found =
          shares.filter(keyed -> keyed._1() <= bound).reduceByKey((first, _) -> first).collect();
      if (bound == Long.MAX_VALUE) {
        break;
      }
    }
    return found.stream()
        .sorted(Comparator.comparing(Tuple2::_1))
        .limit(count)
        .map(Tuple2::_2)
        .toList();
  }

  private Samples ready(List<byte[]> entries) {
    int[] labels = entries.stream().mapToInt(Entry::label).toArray();
    return new Samples.Ready(
        corpus.name(),
        entries.size(),
        sample -> Entry.packed(entries.get(sample)),
        Optional.of(labels).filter(_ -> corpus.labelled()));
  }
}
