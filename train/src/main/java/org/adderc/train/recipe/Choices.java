package org.adderc.train.recipe;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Values for some of the settings. Immutable. */
public final class Choices {
  public static final Choices NONE = new Choices(Map.of());

  private final Map<Setting<?>, Object> values;

  private Choices(Map<Setting<?>, Object> values) {
    this.values = values;
  }

  /**
   * These choices and one more.
   *
   * @throws IllegalArgumentException if the value can never be right
   */
  public <T> Choices with(Setting<T> setting, T value) {
    setting.check(value);
    return new Choices(Map.of(setting, value)).over(this);
  }

  /** These choices, and those of {@code defaults} where these have none. */
  public Choices over(Choices defaults) {
    Map<Setting<?>, Object> merged = new LinkedHashMap<>(defaults.values);
    merged.putAll(values);
    return new Choices(merged);
  }

  public <T> Optional<T> find(Setting<T> setting) {
    return Optional.ofNullable(values.get(setting)).map(setting::cast);
  }

  /** The value of a setting that is known to have one. */
  public <T> T get(Setting<T> setting) {
    return find(setting).orElseThrow();
  }

  /** Each value as text, by its flag, so that a checkpoint can tell which one differs. */
  public Map<String, String> byFlag() {
    Map<String, String> texts = new LinkedHashMap<>();
    values.forEach(
        (setting, value) ->
            texts.put(
                "--" + setting.name(),
                value instanceof Enum<?> choice
                    ? choice.name().toLowerCase(Locale.ROOT).replace('_', '-')
                    : value.toString()));
    return texts;
  }
}
