package org.adderc.console.output;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.function.Function;

/** The few things that reports need beyond Gson's tree. */
public final class Json {
  private static final char LAST_ASCII = 0x7e;

  private Json() {}

  /** Indented, and in ASCII alone, so that it reads the same in every locale. */
  public static String text(JsonObject object) {
    String json =
        new GsonBuilder()
            .setPrettyPrinting()
            .serializeNulls()
            .disableHtmlEscaping()
            .create()
            .toJson(object);
    StringBuilder ascii = new StringBuilder(json.length());
    for (int i = 0; i < json.length(); i++) {
      char c = json.charAt(i);
      if (c <= LAST_ASCII) {
        ascii.append(c);
      } else {
        ascii.append("\\u%04x".formatted((int) c));
      }
    }
    return ascii.toString();
  }

  /** A number; or null for NaN and the infinities, which JSON cannot spell. */
  public static JsonElement number(double value) {
    return Double.isFinite(value) ? new JsonPrimitive(value) : JsonNull.INSTANCE;
  }

  public static <T> JsonArray array(
      List<T> items, Function<? super T, ? extends JsonElement> toJson) {
    JsonArray array = new JsonArray();
    items.forEach(item -> array.add(toJson.apply(item)));
    return array;
  }

  /** The library's messages, in the command line's words. */
  public static JsonArray messages(List<String> messages) {
    return strings(FlagNames.translate(messages));
  }

  public static JsonArray strings(List<String> items) {
    return array(items, JsonPrimitive::new);
  }
}
