package org.adderc.spark.submit;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.rint;
import static org.apache.spark.sql.functions.when;

import java.util.Optional;
import java.util.OptionalDouble;
import org.adderc.core.InvalidDataException;
import org.adderc.engine.Evaluator;
import org.adderc.engine.Monitor;
import org.adderc.engine.Score;
import org.adderc.spark.rows.Columns;
import org.adderc.spark.rows.LabelColumn;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * What a table of predictions comes to.
 *
 * @param samples the rows that have a prediction
 * @param top1 among those that have a label too
 */
record Totals(long samples, long invalid, OptionalDouble top1) {
  /** Refuses labels that the model cannot predict, and warns of an accuracy near chance. */
  static Totals of(
      Dataset<Row> scored, Optional<LabelColumn> labels, int classes, Monitor monitor) {
    Column prediction = col("prediction");
    Column label =
        labels.map(found -> Columns.named(found.name())).orElse(lit(null)).cast("double");
    Column right = prediction.equalTo(label);
    Column stray = when(label.lt(0).or(label.geq(classes)).or(label.notEqual(rint(label))), label);
    Row counts =
        scored
            .agg(
                count(prediction),
                count_if(prediction.isNull()),
                count(right),
                count_if(right),
                max(stray))
            .head();
    if (!counts.isNullAt(4)) {
      throw new InvalidDataException(
          "the data has the label %s, and the model's classes are 0 to %d; use those numbers"
              .formatted(counts.get(4), classes - 1));
    }
    long judged = counts.getLong(2);
    if (judged == 0) {
      return new Totals(counts.getLong(0), counts.getLong(1), OptionalDouble.empty());
    }
    double top1 = (double) counts.getLong(3) / judged;
    int samples = Math.clamp(judged, 0, Integer.MAX_VALUE);
    Evaluator.warnIfNearChance(
        new Score((int) Math.round(top1 * samples), samples, classes), monitor);
    return new Totals(counts.getLong(0), counts.getLong(1), OptionalDouble.of(top1));
  }
}
