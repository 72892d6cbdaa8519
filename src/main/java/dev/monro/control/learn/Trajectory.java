package dev.monro.control.learn;

import dev.monro.random.RandomStream;

/**
 * One run of the process under the learner's control, which starts again at random when it ends.
 */
final class Trajectory {
  /** So long without a restart, the learner may be trapped in a corner of the model. */
  private static final int RESTART_PER_CELL = 1000;

  private final Environment environment;
  private final RandomStream random;
  private final long longest;
  private int place;
  private long length;

  /**
   * Takes also whether to start again after a horizon, or as many steps as there are cells, as an
   * episode with a time limit does. The learner then sees all states, and wastes little in one that
   * it cannot leave.
   */
  Trajectory(Environment environment, RandomStream random, boolean episodic) {
    long trapped = (long) RESTART_PER_CELL * environment.cells.deciding();
    this.longest =
        episodic && !environment.longRun
            ? (long) Math.min(environment.horizon(), environment.cells.deciding())
            : trapped;
    this.environment = environment;
    this.random = random;
    this.place = environment.placeIn(environment.cells.deciding(0), random);
  }

  int place() {
    return place;
  }

  int cell() {
    return environment.cellOf(place);
  }

  /**
   * Returns the usual action, or with some chance any of this cell's. It does not branch, since no
   * processor could guess which.
   */
  int explore(int usual, double chance) {
    long bits = random.nextLong();
    int any = (int) (((bits >>> 32) * environment.cells.actions(cell())) >>> 32);
    int explores = (int) (((bits & 0xffffffffL) - (long) (chance * 0x1p32)) >> 63);
    return usual ^ ((usual ^ any) & explores);
  }

  /** Takes an action; the environment then holds what it gave. */
  void take(int action) {
    environment.sample(place, action, random);
    boolean restart = environment.hasEnded() || ++length > longest;
    length = restart ? 0 : length;
    place = restart ? environment.placeIn(environment.anyCell(random), random) : environment.place;
  }
}
