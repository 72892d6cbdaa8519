package dev.monro.input.transitions;

import java.util.List;
import java.util.Set;

/**
 * What a column of a transition table can mean, with the names that it commonly has, the surest
 * first.
 */
enum ColumnRole {
  STATE(
      "state idstatefrom from_state state_from current_state from s obs observation states"
          + " observations"),
  ACTION("action idaction a act decision actions"),
  NEXT_STATE(
      "next_state idstateto to_state state_to state_next new_state to next s' s_prime s_next next_s"
          + " s2 next_obs next_observation next_states next_observations"),
  REWARD("reward rewards r rew payoff"),
  COST("cost costs"),
  PROBABILITY("probability prob p pr transition_probability"),
  COUNT("count counts cnt occurrences"),
  DURATION("duration sojourn sojourn_time holding_time time"),
  DONE("terminated done terminal is_terminal is_done dones terminals terminations terminateds"),
  TRUNCATED("truncated timeout timeouts TimeLimit.truncated truncations truncateds"),
  EPISODE("episode episode_id ep trajectory trajectory_id"),
  STEP("step t time_step timestamp datetime created_at logged_at event_time ts date");
  private final String names;

  ColumnRole(String names) {
    this.names = names;
  }

  List<String> usualNames() {
    return List.of(names.split(" ", -1));
  }

  boolean holdsNumbers() {
    return Set.of(REWARD, COST, PROBABILITY, COUNT, DURATION).contains(this);
  }
}
