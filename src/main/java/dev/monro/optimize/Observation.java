package dev.monro.optimize;

import dev.monro.method.ReplicationFailure;
import dev.monro.method.Threads;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Map;

/**
 * What came of running a simulator once.
 *
 * @param outputs by name; a bare number is called {@link #UNNAMED}
 * @param message why it failed, in the simulator's own words; or what to know of one that did not
 * @param log whatever else it printed
 */
public record Observation(Status status, Map<String, Double> outputs, String message, String log)
    implements Serializable {
  public static final String UNNAMED = "value";

  /** How an observation ended. */
  public enum Status {
    OK,
    NAN,
    INFINITE,
    ERROR,
    CRASH,
    TIMEOUT
  }

  public static Observation of(double value) {
    return of(Map.of(UNNAMED, value));
  }

  public static Observation of(Map<String, Double> outputs) {
    return new Observation(Status.OK, outputs, "", "");
  }

  public static Observation failed(Status status, String message) {
    return new Observation(status, Map.of(), message, "");
  }

  /**
   * Returns the failure of a model that threw. What is no fault of this one observation is thrown
   * again.
   */
  static Observation failed(Throwable thrown) {
    if (thrown instanceof BadInputException || !ReplicationFailure.isOwnFault(thrown)) {
      if (thrown instanceof Error error) {
        throw error;
      }
      throw thrown instanceof RuntimeException unchecked ? unchecked : Threads.interrupted();
    }
    return failed(Status.ERROR, ReplicationFailure.describe(thrown));
  }

  public boolean isOk() {
    return status == Status.OK;
  }

  public Observation withLog(String lines) {
    return new Observation(status, outputs, message, lines);
  }

  /** Returns an output; NaN if there is none of that name. */
  public double output(String name) {
    return outputs.getOrDefault(name, Double.NaN);
  }

  double required(String name, String namedBy, String remark) {
    Double value = outputs.get(name);
    if (value == null) {
      throw new BadInputException(
          namedBy
              + " names "
              + Wording.quote(name)
              + ", which the simulator does not give. "
              + Wording.suggestion(name, outputs.keySet())
              + outputs.keySet().stream()
                  .filter(own -> own.contains(name) && !ExpressionParser.isName(own))
                  .min(Comparator.comparingInt(String::length))
                  .map(own -> " In an expression, write `" + Wording.printable(own) + "`.")
                  .orElse("")
              + remark
              + (message.isEmpty() ? "" : " " + message));
    }
    return value;
  }
}
