package dev.monro.method;

import java.io.Serializable;

/** A model with what a method may know about it. Each kind of problem has one implementation. */
public interface Problem extends Serializable {
  /** Returns the model, which executors hold so that batches need not carry it. */
  Object model();
}
