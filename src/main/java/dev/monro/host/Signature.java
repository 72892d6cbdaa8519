package dev.monro.host;

import static java.util.Objects.requireNonNull;

import dev.monro.model.Parameter;
import dev.monro.optimize.Objective;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How a program is told of a point, and which of its outputs matter.
 *
 * @param vectors the number of elements of each vector, by the position of its first among the
 *     parameters
 */
record Signature(List<Parameter> parameters, Map<Integer, Integer> vectors, Objective objective)
    implements Serializable {
  /** Returns a point's values by name, each as a label, a Long or a Double. */
  Map<String, Object> elements(double[] point) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (int i = 0; i < point.length; i++) {
      Parameter own = parameters.get(i);
      values.put(
          own.name(),
          own.isChoice()
              ? own.choices().get((int) point[i])
              : own.integer() ? (Object) Math.round(point[i]) : (Object) point[i]);
    }
    return values;
  }

  /** Returns the same with each vector as one list. */
  Map<String, Object> arguments(double[] point) {
    List<Object> elements = List.copyOf(elements(point).values());
    Map<String, Object> values = new LinkedHashMap<>();
    for (int i = 0; i < point.length; i += vectors.getOrDefault(i, 1)) {
      values.put(
          argument(i),
          vectors.containsKey(i)
              ? elements.subList(i, i + requireNonNull(vectors.get(i)))
              : elements.get(i));
    }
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
