package org.adderc.spark.score;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.adderc.core.InvalidDataException;
import org.adderc.spark.rows.Columns;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The names of the columns that scoring adds. One with an empty name is left out. */
public record AddedColumns(String prediction, String scores, String probabilities, String error)
    implements Serializable {

  public StructType appendTo(StructType schema) {
    StructType longer = append(schema, prediction, DataTypes.DoubleType);
    longer = append(longer, scores, SQLDataTypes.VectorType());
    longer = append(longer, probabilities, SQLDataTypes.VectorType());
    return append(longer, error, DataTypes.StringType);
  }

  /**
   * Marks the prediction as a class, as Spark's classifiers do, and names the classes if it can.
   */
  public StructType describe(StructType scored, int classes, List<String> names) {
    if (prediction.isEmpty()) {
      return scored;
    }
    NominalAttribute nominal = NominalAttribute.defaultAttr().withName(prediction);
    NominalAttribute described =
        names.size() == classes
            ? nominal.withValues(names.toArray(String[]::new))
            : nominal.withNumValues(classes);
    StructField[] fields = scored.fields().clone();
    fields[scored.fieldIndex(prediction)] =
        new StructField(prediction, DataTypes.DoubleType, true, described.toMetadata());
    return new StructType(fields);
  }

  Row scored(Row row, Scorer.Verdict verdict) {
    return extend(
        row, (double) verdict.prediction(), verdict.scores(), verdict.probabilities(), null);
  }

  Row failed(Row row, String reason) {
    return extend(row, null, null, null, reason);
  }

  private Row extend(Row row, @Nullable Object... added) {
    List<@Nullable Object> cells = new ArrayList<>();
    for (int column = 0; column < row.size(); column++) {
      cells.add(row.get(column));
    }
    List<String> names = List.of(prediction, scores, probabilities, error);
    for (int column = 0; column < added.length; column++) {
      if (!names.get(column).isEmpty()) {
        cells.add(added[column]);
      }
    }
    return RowFactory.create(cells.toArray());
  }

  private static StructType append(StructType schema, String name, DataType type) {
    if (name.isEmpty()) {
      return schema;
    }
    if (Columns.has(schema, name)) {
      throw new InvalidDataException(
          "the data already has a column '%s'; rename it, or the column that scoring adds"
              .formatted(name));
    }
    return schema.add(name, type, true);
  }
}
