package dev.monro.random;

import static dev.monro.random.ElementaryFunctions.*;
import static dev.monro.random.ElementaryFunctions.Q0;
import static dev.monro.random.ElementaryFunctions.Q1;
import static dev.monro.random.ElementaryFunctions.Q2;
import static dev.monro.random.ElementaryFunctions.Q3;
import static dev.monro.random.ElementaryFunctions.Q4;
import static dev.monro.random.ElementaryFunctions.Q5;
import static dev.monro.random.ElementaryFunctions.Q6;
import static dev.monro.random.ElementaryFunctions.Q7;
import static dev.monro.random.ElementaryFunctions.Q8;
import static dev.monro.random.ElementaryFunctions.ROOT_TWO;
import static dev.monro.random.ElementaryFunctions.TAIL;
import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link VariateKernel} on the Vector API. Each loop is short and calls no helper, because a vector
 * that crosses a call the JIT did not inline is allocated on the heap.
 */
final class VectorVariateKernel implements VariateKernel {
  private static final VectorSpecies<Long> LONGS = LongVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;

  static boolean fitsThisProcessor() {
    return LONGS.length() >= 2 && COUNT % LONGS.length() == 0 && LONGS.length() == DOUBLES.length();
  }

  @Override
  public void generate(long[] state, long[] bits, int length) {
    for (int lane = 0; lane < COUNT; lane += LONGS.length()) {
      generate(state, lane, bits, length);
    }
  }

  private static void generate(long[] state, int lane, long[] bits, int length) {
    LongVector s0 = LongVector.fromArray(LONGS, state, lane);
    LongVector s1 = LongVector.fromArray(LONGS, state, COUNT + lane);
    LongVector s2 = LongVector.fromArray(LONGS, state, 2 * COUNT + lane);
    LongVector s3 = LongVector.fromArray(LONGS, state, 3 * COUNT + lane);
    for (int i = lane; i < length; i += COUNT) {
      LongVector sum = s0.add(s3);
      sum.lanewise(LSHL, 23).or(sum.lanewise(LSHR, 41)).add(s0).intoArray(bits, i);
      LongVector shifted = s1.lanewise(LSHL, 17);
      s2 = s2.lanewise(XOR, s0);
      s3 = s3.lanewise(XOR, s1);
      s1 = s1.lanewise(XOR, s2);
      s0 = s0.lanewise(XOR, s3);
      s2 = s2.lanewise(XOR, shifted);
      s3 = s3.lanewise(LSHL, 45).or(s3.lanewise(LSHR, 19));
    }
    s0.intoArray(state, lane);
    s1.intoArray(state, COUNT + lane);
    s2.intoArray(state, 2 * COUNT + lane);
    s3.intoArray(state, 3 * COUNT + lane);
  }

  @Override
  public void exponentials(long[] bits, double[] out, int length) {
    DoubleVector two = DoubleVector.broadcast(DOUBLES, 2.0);
    DoubleVector bias = DoubleVector.broadcast(DOUBLES, EXPONENT_BIAS);
    for (int i = 0; i < length; i += LONGS.length()) {
      DoubleVector uniform =
          two.sub(
              LongVector.fromArray(LONGS, bits, i)
                  .lanewise(LSHR, 12)
                  .or(ONE)
                  .reinterpretAsDoubles());
      LongVector shifted = uniform.reinterpretAsLongs().add(ONE - ROOT_HALF);
      DoubleVector halvings =
          bias.sub(shifted.lanewise(LSHR, 52).or(TWO_TO_52).reinterpretAsDoubles());
      DoubleVector mantissa = shifted.and(MANTISSA).add(ROOT_HALF).reinterpretAsDoubles();
      DoubleVector s = mantissa.sub(1.0).div(mantissa.add(1.0));
      DoubleVector z = s.mul(s);
      DoubleVector zz = z.mul(z);
      DoubleVector series = zz.mul(L6).add(z.mul(L5).add(L4));
      series = series.mul(zz).add(z.mul(L3).add(L2));
      series = series.mul(zz).add(z.mul(L1).add(L0));
      halvings.mul(LN2).sub(s.mul(series)).intoArray(out, i);
    }
  }

  @Override
  public void rotate(long[] bits, double[] out, int pairs) {
    sines(bits, out, pairs);
    cosines(bits, out, pairs);
  }

  /** Writes the second normal of each pair, and leaves the radius in place of the exponential. */
  private static void sines(long[] bits, double[] out, int pairs) {
    for (int i = 0; i < pairs; i += LONGS.length()) {
      DoubleVector exponential = DoubleVector.fromArray(DOUBLES, out, i);
      DoubleVector radius = exponential.add(exponential).sqrt();
      DoubleVector t =
          LongVector.fromArray(LONGS, bits, pairs + i)
              .lanewise(LSHR, 12)
              .or(ONE)
              .reinterpretAsDoubles()
              .sub(1.5);
      DoubleVector z = t.mul(t);
      DoubleVector zz = z.mul(z);
      DoubleVector series = z.mul(S7).add(S6).mul(zz).add(z.mul(S5).add(S4));
      series = series.mul(zz).add(z.mul(S3).add(S2));
      series = series.mul(zz).add(z.mul(S1).add(S0));
      radius.intoArray(out, i);
      radius.mul(t.mul(series)).intoArray(out, pairs + i);
    }
  }

  private static void cosines(long[] bits, double[] out, int pairs) {
    for (int i = 0; i < pairs; i += LONGS.length()) {
      LongVector angle = LongVector.fromArray(LONGS, bits, pairs + i);
      LongVector radius = DoubleVector.fromArray(DOUBLES, out, i).reinterpretAsLongs();
      DoubleVector signed = radius.lanewise(XOR, angle.lanewise(LSHL, 63)).reinterpretAsDoubles();
      DoubleVector t = angle.lanewise(LSHR, 12).or(ONE).reinterpretAsDoubles().sub(1.5);
      DoubleVector z = t.mul(t);
      DoubleVector zz = z.mul(z);
      DoubleVector series = z.mul(C7).add(C6).mul(zz).add(z.mul(C5).add(C4));
      series = series.mul(zz).add(z.mul(C3).add(C2));
      series = series.mul(zz).add(z.mul(C1).add(C0));
      signed.mul(series).intoArray(out, i);
    }
  }

  @Override
  public void shift(long[] points, long shift, long[] bits) {
    LongVector mask = LongVector.broadcast(LONGS, shift);
    for (int i = 0; i < bits.length; i += LONGS.length()) {
      LongVector.fromArray(LONGS, points, i).lanewise(XOR, mask).intoArray(bits, i);
    }
  }

  @Override
  public void centre(long[] bits, double[] out) {
    for (int i = 0; i < bits.length; i += LONGS.length()) {
      DoubleVector x =
          LongVector.fromArray(LONGS, bits, i)
              .lanewise(LSHR, 12)
              .or(ONE)
              .reinterpretAsDoubles()
              .sub(1.5)
              .add(0x1p-53)
              .mul(2.0);
      x.intoArray(out, i);
      x.mul(x).add(1.0).reinterpretAsLongs().lanewise(LSHL, 12).intoArray(bits, i);
    }
  }

  @Override
  public int invert(double[] logs, double[] out) {
    int tails = 0;
    for (int i = 0; i < out.length; i += LONGS.length()) {
      DoubleVector x = DoubleVector.fromArray(DOUBLES, out, i);
      DoubleVector log = DoubleVector.fromArray(DOUBLES, logs, i);
      DoubleVector w = log.sub(2.5);
      DoubleVector series = w.mul(Q8).add(Q7).mul(w).add(Q6).mul(w).add(Q5).mul(w).add(Q4);
      series = series.mul(w).add(Q3).mul(w).add(Q2).mul(w).add(Q1).mul(w).add(Q0);
      VectorMask<Double> far = log.compare(GE, TAIL);
      x.mul(ROOT_TWO).mul(series).blend(x, far).intoArray(out, i);
      tails |= (far.anyTrue() ? 1 : 0) << (i / COUNT);
    }
    return tails;
  }
}
