package org.adderc.spark.rows;

import java.util.Arrays;
import java.util.List;
import org.adderc.core.InvalidDataException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Columns by their exact names. */
public final class Columns {
  private Columns() {}

  public static boolean has(StructType schema, String name) {
    return List.of(schema.fieldNames()).contains(name);
  }

  /** Refuses a column that is missing. */
  public static DataType typeOf(StructType schema, String name) {
    if (!has(schema, name)) {
      throw new InvalidDataException(
          "the data has no column '%s'; name one of %s"
              .formatted(name, List.of(schema.fieldNames())));
    }
    return schema.apply(name).dataType();
  }

  /** Quoted, or a dot in the name would select a field. */
  public static Column named(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  /**
   * Gives rows the metadata of a schema, which an encoder drops. Columns go by position, since
   * names may repeat.
   */
  public static Dataset<Row> withMetadata(Dataset<Row> rows, StructType schema) {
    StructField[] fields = schema.fields();
    String[] places = new String[fields.length];
    Arrays.setAll(places, index -> "column" + index);
    Column[] columns = new Column[fields.length];
    Arrays.setAll(
        columns, index -> named(places[index]).as(fields[index].name(), fields[index].metadata()));
    return rows.toDF(places).select(columns);
  }
}
