package dev.monro.settings;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a component of a settings record as a job key, named as the component is but in kebab
 * case. A component may be a number, a boolean, a string, an enum, a list of numbers or strings, a
 * nested record, or a map of records.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Setting {
  /** The default of a setting that is null unless given. */
  String AUTO = "auto";

  /** The default of a setting that has none. */
  String REQUIRED = "required";

  /** The default, as it would be written in a job file. Nested records and maps need none. */
  String value() default REQUIRED;

  /** What the setting means, in one line. */
  String doc();

  double min() default Double.NEGATIVE_INFINITY;

  double max() default Double.POSITIVE_INFINITY;

  /** Whether the value must be above zero. */
  boolean positive() default false;

  /** Whether {@code inf} and {@code -inf} are allowed. */
  boolean infinite() default false;
}
