package dev.monro.experiment;

import dev.monro.method.Method;
import dev.monro.method.Problem;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A kind of problem, with its methods.
 *
 * @param best picks the method of {@code type = auto}
 */
public record Kind<P extends Problem, S>(
    String name,
    Class<P> problem,
    List<Class<? extends Method<P, S>>> methods,
    Function<P, Class<? extends Method<P, S>>> best,
    BiFunction<P, JobSettings, Study<P, S>> study) {}
