package dev.monro.roster;

import dev.monro.catalog.rbm.DiscretizationScheme;
import dev.monro.catalog.rbm.Precision;
import dev.monro.catalog.rbm.ReflectedProcess;
import dev.monro.catalog.rbm.StepSchedule;
import dev.monro.input.history.ArrivalHistory;
import dev.monro.optimize.gradient.MarkovMixture;
import dev.monro.optimize.gradient.MarkovSteps;
import dev.monro.optimize.hjb.MeanDynamics;

/**
 * A history whose shifts follow one another, so that each period has one parameter. Given its day,
 * it is then a {@link ReflectedProcess}.
 */
final class BlockHistoryProcess extends HistoryProcess implements MarkovMixture, MeanDynamics {
  private static final long serialVersionUID = 1;

  private final ReflectedProcess meanDay;

  BlockHistoryProcess(ArrivalHistory history, Staffing staffing, BacklogCosts costs) {
    super(history, staffing, costs);
    this.meanDay = process(history.meanDay(), staffing, costs);
  }

  private static ReflectedProcess process(
      double[] arrivals, Staffing staffing, BacklogCosts costs) {
    Rota.Entry first = staffing.shifts().get(0);
    int length = first.duties().get(0).to();
    return new ReflectedProcess(
        StepSchedule.ofArrivals(
            arrivals,
            costs.dispersion(),
            costs.holding(),
            costs.terminal(),
            length,
            first.cost() / length),
        0,
        costs.bridged() ? DiscretizationScheme.EXACT : DiscretizationScheme.EULER,
        Precision.DOUBLE);
  }

  @Override
  HistoryProcess on(ArrivalHistory days) {
    return new BlockHistoryProcess(days, staffing, costs);
  }

  @Override
  public int chains() {
    return history.days().size();
  }

  @Override
  public MarkovSteps chain(int day) {
    return process(history.days().get(day).arrivals(), staffing, costs);
  }

  @Override
  public double initialState() {
    return 0;
  }

  @Override
  public double stateScale() {
    return meanDay.stateScale();
  }

  @Override
  public MeanStep meanStep(int position, double state, double control) {
    return meanDay.meanStep(position, state, control);
  }
}
