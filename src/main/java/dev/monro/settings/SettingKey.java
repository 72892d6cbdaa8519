package dev.monro.settings;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One declared setting: its name, type, default and range. */
public record SettingKey(String name, RecordComponent component, Setting setting) {
  /** Lends its annotation to the components of a user's record that have none. */
  private record Undeclared(@Setting(doc = "the model needs it.") int any) {
    static final Setting SETTING =
        requireNonNull(Undeclared.class.getRecordComponents()[0].getAnnotation(Setting.class));
  }

  /** A {@code for-each} binds the same records for every key. */
  private static final ClassValue<List<SettingKey>> KEYS =
      new ClassValue<>() {
        @Override
        protected List<SettingKey> computeValue(Class<?> record) {
          return Arrays.stream(record.getRecordComponents())
              .flatMap(
                  own ->
                      own.isAnnotationPresent(Inline.class)
                          ? of(own.getType()).stream()
                          : Stream.of(of(own)))
              .toList();
        }
      };

  /** Returns the keys of a settings record, those of inline records included. */
  public static List<SettingKey> of(Class<?> record) {
    return KEYS.get(record);
  }

  static SettingKey of(RecordComponent component) {
    return new SettingKey(
        Wording.key(component.getName()),
        component,
        requireNonNullElse(component.getAnnotation(Setting.class), Undeclared.SETTING));
  }

  /** Returns the type of the value, or of its elements if it is a list or a map. */
  public Class<?> element() {
    return component.getGenericType() instanceof ParameterizedType generic
        ? (Class<?>) generic.getActualTypeArguments()[generic.getActualTypeArguments().length - 1]
        : component.getType();
  }

  boolean isList() {
    return component.getType() == List.class || component.getType() == OneOrMore.class;
  }

  public boolean isMap() {
    return component.getType() == Map.class;
  }

  boolean isWhole() {
    return List.of(int.class, Integer.class, long.class, Long.class).contains(element());
  }

  boolean isNumber() {
    return isWhole() || element() == double.class || element() == Double.class;
  }

  boolean isBoolean() {
    return element() == boolean.class || element() == Boolean.class;
  }

  List<String> choices() {
    return Arrays.stream(element().getEnumConstants())
        .map(constant -> Wording.key((Enum<?>) constant))
        .toList();
  }

  /** Returns the values allowed, in words. */
  public String allowed() {
    return isMap()
        ? "names with any values"
        : element() == Object.class
            ? "a list of any values"
            : single() + (isList() ? ", or a list" : "");
  }

  String single() {
    if (element().isEnum()) {
      return String.join(" or ", choices());
    }
    if (!isNumber()) {
      return isBoolean() ? "true or false" : "text";
    }
    String kind = isWhole() ? "a whole number" : "a number";
    String most = Wording.number(setting.max());
    boolean capped = Double.isFinite(setting.max());
    if (setting.positive()) {
      return kind + " above 0" + (capped ? ", at most " + most : "");
    }
    if (Double.isFinite(setting.min())) {
      return kind + " from " + Wording.number(setting.min()) + (capped ? " to " + most : "");
    }
    return kind + (capped ? " up to " + most : "");
  }
}
