package dev.monro.settings;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;

/** Finds models and methods by the names in their {@link RegistryEntry}. */
public final class RegistryEntries {
  private RegistryEntries() {}

  public static RegistryEntry of(Class<?> type) {
    return requireNonNull(type.getAnnotation(RegistryEntry.class));
  }

  public static List<String> names(List<? extends Class<?>> types) {
    return types.stream().map(type -> of(type).name()).toList();
  }

  public static <T extends Class<?>> Optional<T> find(List<T> types, String name) {
    return types.stream().filter(type -> of(type).name().equals(name)).findFirst();
  }
}
