package dev.monro.optimize;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Illustrator;
import dev.monro.method.Problem;
import dev.monro.method.RunContext;
import dev.monro.method.SampleBatch;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.random.StreamAddress;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A simulation with its parameters and goal. Methods see it as a cost to minimize.
 *
 * @param illustration draws a solution in the model's own terms
 * @param earlier observations from before this search
 * @param candidates the only points that may be chosen, if the job lists them
 * @param tradeOff all the objectives, if there are several
 */
public record SimulationProblem(
    @Override Simulation model,
    List<Parameter> parameters,
    @Override Goal goal,
    Illustrator<double[]> illustration,
    Constraints constraints,
    List<Reading> earlier,
    @Nullable Candidates candidates,
    @Nullable TradeOff tradeOff)
    implements Problem {
  public SimulationProblem {
    if (!constraints.outputs().isEmpty() && !(model instanceof Observable)) {
      throw BadInputException.about(
          "constraints",
          "names "
              + Wording.quote(constraints.outputs().get(0))
              + ", which is not a parameter, and the model has no named outputs. "
              + Wording.suggestion(
                  constraints.outputs().get(0), parameters.stream().map(Parameter::name).toList()));
    }
  }

  public SimulationProblem(
      Simulation model, List<Parameter> parameters, Goal goal, Illustrator<double[]> illustration) {
    this(model, parameters, goal, illustration, Constraints.NONE, List.of(), null, null);
  }

  public SimulationProblem(Simulation model, List<Parameter> parameters, Goal goal) {
    this(model, parameters, goal, (point, samples, figures) -> {});
  }

  public SimulationProblem with(Constraints others) {
    return new SimulationProblem(
        model, parameters, goal, illustration, others, earlier, candidates, tradeOff);
  }

  /** Returns the same problem for another model of the same parameters. */
  public SimulationProblem on(Simulation other) {
    return new SimulationProblem(
        other, parameters, goal, illustration, constraints, earlier, candidates, tradeOff);
  }

  public SimulationProblem startingAt(double[] point) {
    List<Parameter> moved =
        IntStream.range(0, point.length)
            .mapToObj(
                i -> {
                  Parameter own = parameters.get(i);
                  return new Parameter(
                      own.name(),
                      point[i],
                      own.lower(),
                      own.upper(),
                      own.scale(),
                      own.integer(),
                      own.log(),
                      own.choices(),
                      own.step());
                })
            .toList();
    return new SimulationProblem(
        model, moved, goal, illustration, constraints, earlier, candidates, tradeOff);
  }

  public SimulationProblem withEarlier(List<Reading> readings) {
    return new SimulationProblem(
        model, parameters, goal, illustration, constraints, readings, candidates, tradeOff);
  }

  public SimulationProblem among(@Nullable Candidates listed) {
    return new SimulationProblem(
        model, parameters, goal, illustration, constraints, earlier, listed, tradeOff);
  }

  public SimulationProblem trading(@Nullable TradeOff several) {
    return new SimulationProblem(
        model, parameters, goal, illustration, constraints, earlier, candidates, several);
  }

  public Objective objective() {
    return model instanceof Observable named ? named.objective() : Objective.ONLY_OUTPUT;
  }

  public Responses responses() {
    return new Responses(
        tradeOff == null ? List.of(objective()) : tradeOff.objectives(),
        tradeOff == null ? List.of(goal) : tradeOff.goals(),
        constraints,
        dimension());
  }

  /** Returns what only the default optimizer under a budget can do, if the problem asks for any. */
  public Optional<String> beyondMeans() {
    return Optional.ofNullable(
        tradeOff != null
            ? "several objectives"
            : responses().hasTails()
                ? "a quantile or a cvar"
                : objective().isMean(dimension()) || objective().mayBeAName()
                    ? null
                    : "an objective that is not linear in the outputs");
  }

  /** Returns whether there is a start that may be simulated, to compare an answer with. */
  public boolean hasComparableStart() {
    return (candidates == null || candidates.hasStart()) && constraints.allow(start());
  }

  @Override
  public String scoreName() {
    if (model instanceof StaffedDays) {
      return "wages of a day";
    }
    if (model instanceof RecordedDays) {
      return "mean cost of a day, judged by a plan made without that day";
    }
    if (objective().text() != null) {
      return objective().describe(dimension());
    }
    return goal == Goal.MINIMIZE ? "expected cost" : "expected reward";
  }

  @Override
  public String size() {
    return Wording.count(dimension(), "parameter")
        + (candidates == null ? "" : ", " + Wording.count(candidates.size(), "candidate"));
  }

  @Override
  public boolean isFittedToData() {
    return model instanceof RecordedDays || model instanceof StaffedDays;
  }

  @Override
  public Optional<String> baseline() {
    return model instanceof StaffedDays desk
        ? Optional.of(desk.hasCurrent() ? "today's roster" : "the Erlang C plan")
        : Optional.empty();
  }

  public int dimension() {
    return parameters.size();
  }

  public double[] start() {
    return Vectors.of(dimension(), i -> parameters.get(i).start());
  }

  public double[] scales() {
    return Vectors.of(dimension(), i -> parameters.get(i).scale());
  }

  /** Returns the nearest point within the bounds. */
  public double[] project(double[] point) {
    return Vectors.of(
        point.length,
        i -> Scalars.clamp(point[i], parameters.get(i).lower(), parameters.get(i).upper()));
  }

  /**
   * Returns the nearest point that the model may be given: within the bounds, and whole where it
   * must be.
   */
  public double[] feasible(double[] point) {
    return Vectors.of(point.length, i -> parameters.get(i).nearest(point[i]));
  }

  /** Returns a point for a message. */
  public String describe(double[] point) {
    return describe(point, 7);
  }

  public String describe(double[] point, int digits) {
    return Wording.some(
        IntStream.range(0, point.length)
            .mapToObj(
                i ->
                    parameters.get(i).name()
                        + " = "
                        + requireNonNullElse(label(i, point), Wording.number(point[i], digits)))
            .toList(),
        8);
  }

  /** Returns the text of a choice; null for a number. */
  public @Nullable String label(int parameter, double[] point) {
    return parameters.get(parameter).isChoice()
        ? parameters.get(parameter).choices().get((int) point[parameter])
        : null;
  }

  /** Returns whether the parameters are all numbers, with no constraint but their bounds. */
  public boolean isBox() {
    return constraints.all().isEmpty() && parameters.stream().noneMatch(Parameter::isChoice);
  }

  public boolean hasIntegers() {
    return parameters.stream().anyMatch(own -> own.step() > 0);
  }

  /** Returns the model's ability, or refuses the method that needs it. */
  public <A> A ability(Class<A> ability, String what) {
    if (!ability.isInstance(model)) {
      throw BadInputException.about(
          "type", "needs a model with " + what + ", which this one lacks. Use type = auto.");
    }
    return ability.cast(model);
  }

  /** Returns a batch of observations at a point, in the model's own sign. */
  public SampleBatch observations(double[] point, StreamAddress address, long samples) {
    Simulation simulation = model;
    double[] given = feasible(point);
    return new SampleBatch(
        samples,
        model.blockSize(),
        model.transitions(),
        (block, count) ->
            Moments.of(count, simulation.observe(given, address.child(block), count)));
  }

  /** Returns the mean cost at a point, paid for from the budget. */
  public double cost(RunContext run, double[] point, StreamAddress address, long samples) {
    return goal.costSign() * run.sample(observations(point, address, samples)).mean(0);
  }

  /** Observes once. A model's failure is returned, not thrown. */
  public Observation observe(Probe probe) {
    if (model instanceof Observable named) {
      return checked(probe.point(), named.observeAll(probe.point(), probe.seed(), 1).get(0));
    }
    try {
      return checked(
          probe.point(),
          Observation.of(model.observe(probe.point(), StreamAddress.of(probe.seed()), 1)[0]));
    } catch (Throwable thrown) {
      return Observation.failed(thrown);
    }
  }

  /** Marks an observation as failed if a number that the search needs is not finite. */
  public Observation checked(double[] point, Observation observation) {
    double bad = observation.isOk() ? responses().fault(point, observation) : 0;
    return bad == 0
        ? observation
        : new Observation(
            Double.isNaN(bad) ? Observation.Status.NAN : Observation.Status.INFINITE,
            observation.outputs(),
            "the simulator gave " + Wording.number(bad),
            observation.log());
  }

  /** Returns an observation's objective, followed by what else {@link Responses} needs of it. */
  public double[] values(double[] point, Observation observation) {
    return responses().read(point, observation);
  }

  /** Returns the moments of {@link #values} over those observations that succeeded. */
  public Moments successes(double[] point, List<Observation> observations) {
    Responses responses = responses();
    List<double[]> good =
        observations.stream()
            .filter(own -> own.isOk() && responses.fault(point, own) == 0)
            .map(own -> responses.read(point, own))
            .toList();
    return Moments.of(
        good.size(),
        IntStream.range(0, responses.size())
            .mapToObj(i -> Vectors.of(good.size(), k -> good.get(k)[i]))
            .toArray(double[][]::new));
  }

  Moments successes(Probe probe, int count) {
    return successes(probe.point(), probe.seed(), StreamAddress.of(probe.seed()), count);
  }

  /** Observes one block, and leaves out what fails. */
  public Moments successes(double[] point, StreamAddress block, int count) {
    return successes(point, Probe.seedAt(block), block, count);
  }

  private Moments successes(double[] point, long seed, StreamAddress block, int count) {
    if (model instanceof Observable named) {
      return successes(point, named.observeAll(point, seed, count));
    }
    try {
      double[] finite =
          Arrays.stream(model.observe(point, block, count), 0, count)
              .filter(Double::isFinite)
              .toArray();
      return Moments.of(finite.length, finite);
    } catch (Throwable thrown) {
      return successes(point, List.of(Observation.failed(thrown)));
    }
  }
}
