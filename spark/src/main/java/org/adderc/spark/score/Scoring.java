package org.adderc.spark.score;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.adderc.core.InvalidDataException;
import org.adderc.data.Packing;
import org.adderc.data.file.Problems;
import org.adderc.engine.Evaluator;
import org.adderc.spark.rows.InputColumn;
import org.adderc.spark.support.Parcel;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;

/**
 * Adds predictions to a partition's rows, in their order, holding one batch at a time.
 *
 * @param keepsInvalid whether a row that cannot be scored gets nulls and a reason, or fails the job
 */
public record Scoring(
    Broadcast<Parcel<Scorer>> model, InputColumn input, AddedColumns added, boolean keepsInvalid)
    implements MapPartitionsFunction<Row, Row>, Serializable {

  @Override
  public Iterator<Row> call(Iterator<Row> rows) {
    Scorer scorer = model.value().content();
    Packing packing = scorer.input().packing();
    int batch = Evaluator.batchSize(packing.length());
    return new Iterator<>() {
      private Iterator<Row> scored = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        return scored.hasNext() || rows.hasNext();
      }

      @Override
      public Row next() {
        if (!scored.hasNext()) {
          scored = score(take(rows, batch), scorer, packing).iterator();
        }
        return scored.next();
      }
    };
  }

  private static List<Row> take(Iterator<Row> rows, int count) {
    List<Row> taken = new ArrayList<>();
    while (taken.size() < count && rows.hasNext()) {
      taken.add(rows.next());
    }
    return taken;
  }

  private List<Row> score(List<Row> rows, Scorer scorer, Packing packing) {
    List<Row> results = new ArrayList<>(rows);
    List<Integer> readable = new ArrayList<>();
    List<byte[]> samples = new ArrayList<>();
    for (int at = 0; at < rows.size(); at++) {
      try {
        samples.add(input.read(rows.get(at), packing));
        readable.add(at);
      } catch (InvalidDataException e) {
        results.set(at, invalid(rows.get(at), e));
      }
    }
    if (!samples.isEmpty()) {
      Iterator<Scorer.Verdict> verdicts = scorer.score(packing.batch(samples)).iterator();
      readable.forEach(at -> results.set(at, judged(rows.get(at), verdicts.next())));
    }
    return results;
  }

  private Row judged(Row row, Scorer.Verdict verdict) {
    return verdict.prediction() >= 0
        ? added.scored(row, verdict)
        : invalid(
            row, Problems.in(input.origin(row), "the model's scores for it are not numbers."));
  }

  private Row invalid(Row row, InvalidDataException problem) {
    if (!keepsInvalid) {
      throw problem;
    }
    return added.failed(row, String.valueOf(problem.getMessage()));
  }
}
