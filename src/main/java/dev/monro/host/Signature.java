package dev.monro.host;

import static java.util.Objects.requireNonNull;

import dev.monro.model.Parameter;
import dev.monro.optimize.Objective;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a program is told of a point, and which of its outputs matter.
 *
 * @param vectors the number of elements of each vector, by the position of its first among the
 *     parameters
 * @param typed what the labels stand for, by the name of each choice whose values keep their types
 * @param fixed what every call is given besides
 * @param offered what a program may take or leave: the columns of a key
 */
record Signature(
    List<Parameter> parameters,
    Map<Integer, Integer> vectors,
    Map<String, List<Object>> typed,
    Map<String, Object> fixed,
    Map<String, Object> offered,
    Objective objective)
    implements Serializable {
  Signature with(Map<String, Object> arguments, Map<String, Object> columns) {
    arguments.keySet().stream()
        .filter(names()::contains)
        .findFirst()
        .ifPresent(
            name -> {
              throw BadInputException.about(
                  "arguments",
                  "has "
                      + Wording.quote(name)
                      + ", which is also a parameter. Remove one of them.");
            });
    Map<String, Object> merged = new LinkedHashMap<>(arguments);
    Map<String, Object> others = new LinkedHashMap<>();
    columns.forEach(
        (name, cell) -> (arguments.containsKey(name) ? merged : others).put(name, cell));
    others.keySet().removeAll(names());
    return new Signature(parameters, vectors, typed, merged, others, objective);
  }

  /** Returns the names of all that a call is given. */
  List<String> names() {
    return Stream.concat(
            IntStream.range(0, parameters.size()).mapToObj(this::argument), fixed.keySet().stream())
        .toList();
  }

  /** Returns a point's values by name, each as a choice, a Long or a Double. */
  Map<String, Object> elements(double[] point) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (int i = 0; i < point.length; i++) {
      Parameter own = parameters.get(i);
      values.put(
          own.name(),
          own.isChoice()
              ? typed
                  .getOrDefault(argument(i), Collections.unmodifiableList(own.choices()))
                  .get((int) point[i])
              : own.integer() ? (Object) Math.round(point[i]) : (Object) point[i]);
    }
    return values;
  }

  /** Returns the same with each vector as one list, and the fixed arguments. */
  Map<String, Object> arguments(double[] point) {
    List<Object> elements = new ArrayList<>(elements(point).values());
    Map<String, Object> values = new LinkedHashMap<>();
    for (int i = 0; i < point.length; i += vectors.getOrDefault(i, 1)) {
      values.put(
          argument(i),
          vectors.containsKey(i)
              ? elements.subList(i, i + requireNonNull(vectors.get(i)))
              : elements.get(i));
    }
    values.putAll(fixed);
    return values;
  }

  /** Returns the name under which a parameter is passed: that of its vector, if it is in one. */
  String argument(int position) {
    String name = parameters.get(position).name();
    return vectors.entrySet().stream()
            .anyMatch(own -> own.getKey() <= position && position < own.getKey() + own.getValue())
        ? name.substring(0, name.lastIndexOf('['))
        : name;
  }
}
