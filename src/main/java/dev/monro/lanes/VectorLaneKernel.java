package dev.monro.lanes;

import static dev.monro.lanes.Polynomials.C0;
import static dev.monro.lanes.Polynomials.C1;
import static dev.monro.lanes.Polynomials.C2;
import static dev.monro.lanes.Polynomials.C3;
import static dev.monro.lanes.Polynomials.C4;
import static dev.monro.lanes.Polynomials.EXPONENT_BIAS;
import static dev.monro.lanes.Polynomials.HALF_CELL;
import static dev.monro.lanes.Polynomials.L0;
import static dev.monro.lanes.Polynomials.L1;
import static dev.monro.lanes.Polynomials.L2;
import static dev.monro.lanes.Polynomials.LN2;
import static dev.monro.lanes.Polynomials.MANTISSA;
import static dev.monro.lanes.Polynomials.ONE;
import static dev.monro.lanes.Polynomials.ROOT_HALF;
import static dev.monro.lanes.Polynomials.S0;
import static dev.monro.lanes.Polynomials.S1;
import static dev.monro.lanes.Polynomials.S2;
import static dev.monro.lanes.Polynomials.S3;
import static dev.monro.lanes.Polynomials.TWO_TO_23;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link LaneKernel} on the Vector API. Each loop is short and calls no helper, because a vector
 * that crosses a call the JIT did not inline is allocated on the heap.
 */
final class VectorLaneKernel implements LaneKernel {
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = FLOATS.length();

  @Override
  public void generate(int[] state, int[] bits) {
    for (int lane = 0; lane < INTERLEAVED; lane += LANES) {
      generate(state, lane, bits);
    }
  }

  private static void generate(int[] state, int lane, int[] bits) {
    IntVector s0 = IntVector.fromArray(INTS, state, lane);
    IntVector s1 = IntVector.fromArray(INTS, state, INTERLEAVED + lane);
    IntVector s2 = IntVector.fromArray(INTS, state, 2 * INTERLEAVED + lane);
    IntVector s3 = IntVector.fromArray(INTS, state, 3 * INTERLEAVED + lane);
    for (int i = lane; i < bits.length; i += INTERLEAVED) {
      IntVector sum = s0.add(s3);
      sum.lanewise(LSHL, 7).or(sum.lanewise(LSHR, 25)).add(s0).intoArray(bits, i);
      IntVector shifted = s1.lanewise(LSHL, 9);
      s2 = s2.lanewise(XOR, s0);
      s3 = s3.lanewise(XOR, s1);
      s1 = s1.lanewise(XOR, s2);
      s0 = s0.lanewise(XOR, s3);
      s2 = s2.lanewise(XOR, shifted);
      s3 = s3.lanewise(LSHL, 11).or(s3.lanewise(LSHR, 21));
    }
    s0.intoArray(state, lane);
    s1.intoArray(state, INTERLEAVED + lane);
    s2.intoArray(state, 2 * INTERLEAVED + lane);
    s3.intoArray(state, 3 * INTERLEAVED + lane);
  }

  @Override
  public void exponentials(int[] bits, float[] out, int length) {
    FloatVector two = FloatVector.broadcast(FLOATS, 2f);
    FloatVector bias = FloatVector.broadcast(FLOATS, EXPONENT_BIAS);
    for (int i = 0; i < length; i += LANES) {
      FloatVector uniform =
          two.sub(
                  IntVector.fromArray(INTS, bits, i)
                      .lanewise(LSHR, 9)
                      .or(ONE)
                      .reinterpretAsFloats())
              .sub(HALF_CELL);
      IntVector shifted = uniform.reinterpretAsInts().add(ONE - ROOT_HALF);
      FloatVector halvings =
          bias.sub(shifted.lanewise(LSHR, 23).or(TWO_TO_23).reinterpretAsFloats());
      FloatVector mantissa = shifted.and(MANTISSA).add(ROOT_HALF).reinterpretAsFloats();
      FloatVector s = mantissa.sub(1f).div(mantissa.add(1f));
      FloatVector z = s.mul(s);
      halvings.mul(LN2).sub(s.mul(z.mul(L2).add(L1).mul(z).add(L0))).intoArray(out, i);
    }
  }

  @Override
  public void rotate(int[] bits, float[] out) {
    int pairs = out.length / 2;
    for (int i = 0; i < pairs; i += LANES) {
      FloatVector exponential = FloatVector.fromArray(FLOATS, out, i);
      FloatVector radius = exponential.add(exponential).sqrt();
      IntVector angle = IntVector.fromArray(INTS, bits, pairs + i);
      FloatVector t = angle.lanewise(LSHR, 9).or(ONE).reinterpretAsFloats().sub(1.5f);
      FloatVector z = t.mul(t);
      FloatVector signed =
          radius.reinterpretAsInts().lanewise(XOR, angle.lanewise(LSHL, 31)).reinterpretAsFloats();
      signed.mul(z.mul(C4).add(C3).mul(z).add(C2).mul(z).add(C1).mul(z).add(C0)).intoArray(out, i);
      radius.mul(t.mul(z.mul(S3).add(S2).mul(z).add(S1).mul(z).add(S0))).intoArray(out, pairs + i);
    }
  }

  @Override
  public void advance(
      Step step, float[] normals, float[] exponentials, float[] states, float[] costs) {
    float drift = step.drift();
    float spread = step.spread();
    float bridge = step.bridge();
    float weight = step.weight();
    for (int i = 0; i < states.length; i += LANES) {
      FloatVector w = FloatVector.fromArray(FLOATS, normals, i).mul(spread).add(drift);
      FloatVector q = FloatVector.fromArray(FLOATS, exponentials, i).mul(bridge);
      FloatVector sum = w.abs().add(w.mul(w).add(q).sqrt());
      FloatVector reflected = sum.blend(q.div(sum), w.compare(LT, 0f)).mul(0.5f);
      FloatVector free = FloatVector.fromArray(FLOATS, states, i).add(w);
      FloatVector state = reflected.blend(free, reflected.add(TINY).compare(LE, free));
      state.intoArray(states, i);
      FloatVector.fromArray(FLOATS, costs, i).add(state.mul(weight)).intoArray(costs, i);
    }
  }

  @Override
  public void advanceWithSlopes(
      Step step,
      float[] normals,
      float[] exponentials,
      float[] states,
      float[] costs,
      float[] slopes) {
    float drift = step.drift();
    float spread = step.spread();
    float bridge = step.bridge();
    float weight = step.weight();
    for (int i = 0; i < states.length; i += LANES) {
      FloatVector w = FloatVector.fromArray(FLOATS, normals, i).mul(spread).add(drift);
      FloatVector q = FloatVector.fromArray(FLOATS, exponentials, i).mul(bridge);
      FloatVector root = w.mul(w).add(q).sqrt();
      FloatVector sum = w.abs().add(root);
      FloatVector reflected = sum.blend(q.div(sum), w.compare(LT, 0f)).mul(0.5f);
      FloatVector free = FloatVector.fromArray(FLOATS, states, i).add(w);
      VectorMask<Float> carried = reflected.add(TINY).compare(LE, free);
      FloatVector state = reflected.blend(free, carried);
      state.intoArray(states, i);
      FloatVector.fromArray(FLOATS, costs, i).add(state.mul(weight)).intoArray(costs, i);
      reflected.div(root.add(TINY)).blend(-1f, carried).intoArray(slopes, i);
    }
  }

  @Override
  public void backpropagate(float weight, float[] slopes, float[] adjoints, float[] totals) {
    FloatVector zero = FloatVector.zero(FLOATS);
    for (int i = 0; i < adjoints.length; i += LANES) {
      FloatVector adjoint = FloatVector.fromArray(FLOATS, adjoints, i).add(weight);
      FloatVector slope = FloatVector.fromArray(FLOATS, slopes, i);
      zero.blend(adjoint, slope.compare(LT, 0f)).intoArray(adjoints, i);
      FloatVector.fromArray(FLOATS, totals, i).add(adjoint.mul(slope.abs())).intoArray(totals, i);
    }
  }

  @Override
  public void clamp(
      float[] values,
      float lower,
      float upper,
      float linear,
      float quadratic,
      float[] out,
      float[] costs) {
    for (int i = 0; i < values.length; i += LANES) {
      FloatVector value = FloatVector.fromArray(FLOATS, values, i);
      FloatVector within =
          value.blend(lower, value.compare(LT, lower)).blend(upper, value.compare(GT, upper));
      within.intoArray(out, i);
      FloatVector.fromArray(FLOATS, costs, i)
          .add(within.mul(quadratic).add(linear).mul(within))
          .intoArray(costs, i);
    }
  }

  @Override
  public void keepWithin(float[] values, float lower, float upper, float[] adjoints) {
    for (int i = 0; i < values.length; i += LANES) {
      FloatVector value = FloatVector.fromArray(FLOATS, values, i);
      FloatVector.fromArray(FLOATS, adjoints, i)
          .blend(0f, value.compare(LT, lower))
          .blend(0f, value.compare(GT, upper))
          .intoArray(adjoints, i);
    }
  }

  @Override
  public void sum(float[] values, float centre, float[] sums) {
    for (int lane = 0; lane < INTERLEAVED; lane += LANES) {
      sum(values, centre, lane, sums);
    }
  }

  private static void sum(float[] values, float centre, int lane, float[] sums) {
    FloatVector total = FloatVector.zero(FLOATS);
    FloatVector squares = FloatVector.zero(FLOATS);
    for (int i = lane; i < values.length; i += INTERLEAVED) {
      FloatVector deviation = FloatVector.fromArray(FLOATS, values, i).sub(centre);
      total = total.add(deviation);
      squares = squares.add(deviation.mul(deviation));
    }
    total.intoArray(sums, lane);
    squares.intoArray(sums, INTERLEAVED + lane);
  }

  @Override
  public void combine(float constant, float[] factors, float[][] rows, int count, float[] out) {
    for (int i = 0; i < out.length; i += 4 * LANES) {
      combine(constant, factors, rows, count, out, i);
    }
  }

  /** Four sums hide the adder's latency. */
  private static void combine(
      float constant, float[] factors, float[][] rows, int count, float[] out, int i) {
    FloatVector a = FloatVector.broadcast(FLOATS, constant);
    FloatVector b = a;
    FloatVector c = a;
    FloatVector d = a;
    for (int k = 0; k < count; k++) {
      float[] row = rows[k];
      FloatVector factor = FloatVector.broadcast(FLOATS, factors[k]);
      a = a.add(FloatVector.fromArray(FLOATS, row, i).mul(factor));
      b = b.add(FloatVector.fromArray(FLOATS, row, i + LANES).mul(factor));
      c = c.add(FloatVector.fromArray(FLOATS, row, i + 2 * LANES).mul(factor));
      d = d.add(FloatVector.fromArray(FLOATS, row, i + 3 * LANES).mul(factor));
    }
    a.intoArray(out, i);
    b.intoArray(out, i + LANES);
    c.intoArray(out, i + 2 * LANES);
    d.intoArray(out, i + 3 * LANES);
  }
}
