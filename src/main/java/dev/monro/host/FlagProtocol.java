package dev.monro.host;

import dev.monro.optimize.Objective;
import dev.monro.optimize.Observable;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Probe;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A program that runs once for each observation. It takes the parameters in its arguments, and
 * prints the answer last.
 */
record FlagProtocol(Program program, Signature signature) implements Observable {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]+)}");

  static FlagProtocol of(Program program, Signature signature, Consumer<String> notes) {
    Predicate<String> isPassed =
        name ->
            program.command().stream().skip(1).anyMatch(word -> word.contains("{" + name + "}"));
    for (int i = 0; i < signature.parameters().size(); i++) {
      if (!isPassed.test(signature.parameters().get(i).name())
          && !isPassed.test(signature.argument(i))) {
        throw BadInputException.about(
            "command",
            "has no "
                + Wording.printable("{" + signature.argument(i) + "}")
                + " in its arguments, so the program would never see that parameter. Add it.");
      }
    }
    if (!isPassed.test("seed")) {
      notes.accept(
          "The command has no {seed}, so its runs will not repeat, and comparisons will need a"
              + " larger budget.");
    }
    return new FlagProtocol(program, signature);
  }

  @Override
  public Objective objective() {
    return signature.objective();
  }

  /** A number has no exponent, since argparse takes -1e-4 for a flag. A vector has commas. */
  private static String text(Object value) {
    return value instanceof List<?> vector
        ? vector.stream().map(FlagProtocol::text).collect(Collectors.joining(","))
        : value instanceof Double real
            ? BigDecimal.valueOf(real).toPlainString()
            : String.valueOf(value);
  }

  @Override
  public List<Observation> observeAll(double[] point, long seed, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                program.use(
                    words(new Probe(point, seed).replicate(k)),
                    process -> run(process).withLog(process.takeLog())))
        .toList();
  }

  private List<String> words(Probe probe) {
    Map<String, String> values = new HashMap<>();
    signature.offered().forEach((name, value) -> values.put(name, text(value)));
    values.put("seed", Long.toString(probe.seed()));
    signature.elements(probe.point()).forEach((name, value) -> values.put(name, text(value)));
    signature.arguments(probe.point()).forEach((name, value) -> values.put(name, text(value)));
    return Stream.concat(
            program.command().stream().limit(1),
            program.command().stream()
                .skip(1)
                .map(
                    word ->
                        PLACEHOLDER
                            .matcher(word)
                            .replaceAll(
                                found ->
                                    Matcher.quoteReplacement(
                                        values.getOrDefault(found.group(1), found.group())))))
        .toList();
  }

  private Observation run(SimulatorProcess process) {
    long deadline = program.deadline();
    process.endInput();
    String last = "";
    try {
      for (String line = process.nextLine(deadline);
          line != null;
          line = process.nextLine(deadline)) {
        process.log(last);
        last = line;
      }
      Double number = Answers.number(last);
      boolean succeeded = process.succeeds(deadline);
      if (succeeded && (number != null || Answers.parse(last).isObject())) {
        return number != null ? Observation.of(number) : Answers.observation(Answers.parse(last));
      }
      process.log(last);
      throw succeeded
          ? process.failure(
              Observation.Status.ERROR,
              "did not print a number, or an object of named numbers, as its last line")
          : process.failure(Observation.Status.CRASH, process.ending());
    } catch (SimulatorProcess.Failure failure) {
      return failure.observation();
    } finally {
      process.kill();
    }
  }
}
