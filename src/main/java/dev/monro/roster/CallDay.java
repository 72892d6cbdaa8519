package dev.monro.roster;

import dev.monro.random.RandomStream;
import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;

/**
 * One day's calls, drawn once and then answered under any plan. They are served in order, each by
 * the person who has been free longest (the recursion of Kiefer and Wolfowitz). A person takes no
 * call after a duty ends, but finishes the one in hand.
 *
 * <p>Times are hundredths of a second since the day opened. The people are the leaves of a
 * tournament tree, keyed by when they are next free, whose update has no branch for the processor
 * to guess wrong.
 */
final class CallDay {
  static final int TICKS_A_MINUTE = 6000;
  static final int NEVER = 1 << 30;
  private static final double TICKS_A_SECOND = 100;

  private final int[] arrivals;
  private final int[] handling;
  private final int[] patience;

  /** The opening and the end of each slot, and the number of calls before each. */
  private final int[] edges;

  private final int[] before;
  private final int inTime;
  private final double shrinkage;

  /** Decides who is away. */
  private final double luck;

  /**
   * Draws the calls of each period, which fall uniformly within it; a fraction of one is a chance.
   *
   * @param lead how many of the periods are the last of the day before, whose calls keep people
   *     busy but are not counted
   */
  CallDay(double[] counts, int lead, int minutes, int[] bounds, CallLaw law, RandomStream random) {
    int[] whole =
        Arrays.stream(counts).mapToInt(count -> (int) (count + random.nextDouble())).toArray();
    int size = Arrays.stream(whole).sum();
    this.arrivals = new int[size];
    this.handling = new int[size];
    this.patience = new int[size];
    this.edges = bounds;
    this.inTime = ticks(law.answerWithin());
    this.shrinkage = law.shrinkage();
    this.luck = random.nextDouble();
    double spread = Math.sqrt(StrictMath.log1p(law.variation() * law.variation()));
    double[] gaps = new double[Arrays.stream(whole).max().orElse(0) + 1];
    for (int period = 0, call = 0; period < whole.length; period++) {
      // Sums of exponentials, over their total, are uniforms in order.
      for (int k = 0; k <= whole[period]; k++) {
        gaps[k] = (k == 0 ? 0 : gaps[k - 1]) + random.nextExponential();
      }
      int begins = (period - lead) * minutes * TICKS_A_MINUTE;
      double scale =
          (Math.min(minutes * TICKS_A_MINUTE, bounds[bounds.length - 1] - begins) - 1)
              / gaps[whole[period]];
      for (int k = 0; k < whole[period]; k++, call++) {
        arrivals[call] = begins + (int) (scale * gaps[k]);
        handling[call] =
            ticks(
                law.handling()[Math.floorMod(period - lead, law.handling().length)]
                    * (Double.isNaN(spread)
                        ? random.nextExponential()
                        : FastMath.exp(spread * (random.nextGaussian() - spread / 2))));
        patience[call] =
            Double.isInfinite(law.patience())
                ? NEVER
                : ticks(law.patience() * random.nextExponential());
      }
    }
    this.before = new int[bounds.length];
    for (int slot = 0, call = 0; slot < before.length; before[slot++] = call) {
      while (call < size && arrivals[call] < bounds[slot]) {
        call++;
      }
    }
  }

  private static int ticks(double seconds) {
    return (int) Math.min(NEVER / 4.0, seconds * TICKS_A_SECOND + 0.5);
  }

  /**
   * Answers the calls, and adds a share of what came of them to a tally's rows.
   *
   * @param duties for each shift, the beginning and the end of each of its duties
   * @return the seconds spent on calls, and those for which people were present
   */
  double[] answer(double[] plan, int[][] duties, double share, double[][] counts) {
    Desk desk = new Desk(present(plan, duties), duties);
    int close = edges[edges.length - 1];
    long busy = 0;
    for (int slot = 0, call = 0; slot < before.length; slot++) {
      busy = slot == 1 ? 0 : busy;
      int offered = before[slot] - call;
      int late = 0;
      int abandoned = 0;
      long waited = 0;
      for (; call < before[slot]; call++) {
        int start = desk.nextFree(arrivals[call]);
        int wait = start - arrivals[call];
        if (start < NEVER && wait <= patience[call]) {
          desk.occupyUntil(start + handling[call]);
          busy += handling[call];
          waited += wait;
          late += (inTime - wait) >>> 31;
        } else {
          // A caller who never hangs up, and whom nobody is left to answer, waits until the close.
          abandoned += patience[call] < NEVER ? 1 : 0;
          waited += patience[call] < NEVER ? patience[call] : close - arrivals[call];
          late++;
        }
      }
      if (slot > 0) {
        counts[0][slot - 1] += share * offered;
        counts[1][slot - 1] += share * late;
        counts[2][slot - 1] += share * abandoned;
        counts[3][slot - 1] += share * (double) waited / TICKS_A_SECOND;
      }
    }
    return new double[] {
      share * (double) busy / TICKS_A_SECOND, share * (double) desk.presence(close) / TICKS_A_SECOND
    };
  }

  /**
   * Returns who has come on each shift. Systematic sampling keeps the share that is away all but
   * exact.
   */
  private int[] present(double[] plan, int[][] duties) {
    int[] present = new int[plan.length];
    double sum = luck;
    for (int shift = 0; shift < plan.length; shift++) {
      if (duties[shift].length > 0) {
        present[shift] = (int) (sum + plan[shift] * (1 - shrinkage)) - (int) sum;
        sum += plan[shift] * (1 - shrinkage);
      }
    }
    return present;
  }

  /** The people of a day. A key has the time in its upper half, and the person in its lower. */
  private static final class Desk {
    private final int[] people;
    private final int[][] shifts;
    private final int leaves;
    private final long[] tree;
    private final int[][] duties;

    /** Each person's place in those duties, and when the present one ends. */
    private final int[] places;

    private final int[] ends;

    Desk(int[] people, int[][] shifts) {
      this.people = people;
      this.shifts = shifts;
      this.leaves = 2 * Integer.highestOneBit(Math.max(1, Arrays.stream(people).sum() - 1));
      this.tree = new long[2 * leaves];
      this.duties = new int[leaves][0];
      this.places = new int[leaves];
      this.ends = new int[leaves];
      for (int shift = 0, person = 0; shift < people.length; person += people[shift++]) {
        Arrays.fill(duties, person, person + people[shift], shifts[shift]);
      }
      for (int person = 0; person < leaves; person++) {
        tree[leaves + person] = (long) nextDuty(person, -NEVER) << 32 | person;
      }
      for (int node = leaves - 1; node > 0; node--) {
        tree[node] = Math.min(tree[2 * node], tree[2 * node + 1]);
      }
    }

    /** Moves a person on to the next duty, and returns when that person can take a call. */
    private int nextDuty(int person, int free) {
      int place = places[person];
      boolean done = place == duties[person].length;
      places[person] += 2;
      ends[person] = done ? Integer.MAX_VALUE : duties[person][place + 1];
      return done ? NEVER : Math.max(free, duties[person][place]);
    }

    /**
     * Returns the first time from a call's arrival at which somebody can take it; {@link #NEVER} if
     * nobody will.
     */
    int nextFree(int arrival) {
      while (true) {
        int free = (int) (tree[1] >> 32);
        int start = Math.max(arrival, free);
        if (start < ends[(int) tree[1]]) {
          return start;
        }
        occupyUntil(nextDuty((int) tree[1], free));
      }
    }

    /** Makes the person who is free first busy until a time. */
    void occupyUntil(int time) {
      int person = (int) tree[1];
      long key = (long) time << 32 | person;
      int node = leaves + person;
      for (; node > 1; node >>= 1) {
        tree[node] = key;
        long lead = tree[node ^ 1] - key;
        key += lead & (lead >> 63);
      }
      tree[1] = key;
    }

    /** Returns the time on duty of all the people, between the opening and the close. */
    long presence(int close) {
      long sum = 0;
      for (int shift = 0; shift < people.length; shift++) {
        for (int k = 0; people[shift] > 0 && k < shifts[shift].length; k += 2) {
          sum +=
              (long) people[shift]
                  * Math.max(
                      0, Math.min(close, shifts[shift][k + 1]) - Math.max(0, shifts[shift][k]));
        }
      }
      return sum;
    }
  }
}
