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

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** {@link LaneKernel} in plain Java. */
final class ScalarLaneKernel implements LaneKernel {
  @Override
  public void generate(int[] state, int[] bits) {
    for (int lane = 0; lane < INTERLEAVED; lane++) {
      int s0 = state[lane];
      int s1 = state[INTERLEAVED + lane];
      int s2 = state[2 * INTERLEAVED + lane];
      int s3 = state[3 * INTERLEAVED + lane];
      for (int i = lane; i < bits.length; i += INTERLEAVED) {
        bits[i] = Integer.rotateLeft(s0 + s3, 7) + s0;
        int shifted = s1 << 9;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = Integer.rotateLeft(s3, 11);
      }
      state[lane] = s0;
      state[INTERLEAVED + lane] = s1;
      state[2 * INTERLEAVED + lane] = s2;
      state[3 * INTERLEAVED + lane] = s3;
    }
  }

  @Override
  public void exponentials(int[] bits, float[] out, int length) {
    for (int i = 0; i < length; i++) {
      float uniform = 2 - Float.intBitsToFloat(bits[i] >>> 9 | ONE) - HALF_CELL;
      int shifted = Float.floatToRawIntBits(uniform) + (ONE - ROOT_HALF);
      float halvings = EXPONENT_BIAS - Float.intBitsToFloat(shifted >>> 23 | TWO_TO_23);
      float mantissa = Float.intBitsToFloat((shifted & MANTISSA) + ROOT_HALF);
      float s = (mantissa - 1) / (mantissa + 1);
      float z = s * s;
      out[i] = halvings * LN2 - s * ((z * L2 + L1) * z + L0);
    }
  }

  @Override
  public void rotate(int[] bits, float[] out) {
    int pairs = out.length / 2;
    for (int i = 0; i < pairs; i++) {
      int angle = bits[pairs + i];
      float radius = (float) Math.sqrt(out[i] + out[i]);
      float t = Float.intBitsToFloat(angle >>> 9 | ONE) - 1.5f;
      float z = t * t;
      out[i] =
          Float.intBitsToFloat(Float.floatToRawIntBits(radius) ^ (angle << 31))
              * ((((z * C4 + C3) * z + C2) * z + C1) * z + C0);
      out[pairs + i] = radius * (t * (((z * S3 + S2) * z + S1) * z + S0));
    }
  }

  @Override
  public void advance(
      Step step, float[] normals, float[] exponentials, float[] states, float[] costs) {
    move(step, normals, exponentials, states, costs, null);
  }

  @Override
  public void advanceWithSlopes(
      Step step,
      float[] normals,
      float[] exponentials,
      float[] states,
      float[] costs,
      float[] slopes) {
    move(step, normals, exponentials, states, costs, slopes);
  }

  private static void move(
      Step step,
      float[] normals,
      float[] exponentials,
      float[] states,
      float[] costs,
      float @Nullable [] slopes) {
    for (int i = 0; i < states.length; i++) {
      float w = normals[i] * step.spread() + step.drift();
      float q = exponentials[i] * step.bridge();
      float root = (float) Math.sqrt(w * w + q);
      float sum = Math.abs(w) + root;
      float reflected = pick(below(w, 0), q / sum, sum) * 0.5f;
      float free = states[i] + w;
      int bounced = below(free, reflected + TINY);
      states[i] = pick(bounced, reflected, free);
      costs[i] += states[i] * step.weight();
      if (slopes != null) {
        slopes[i] = pick(bounced, reflected / (root + TINY), -1);
      }
    }
  }

  @Override
  public void backpropagate(float weight, float[] slopes, float[] adjoints, float[] totals) {
    for (int i = 0; i < adjoints.length; i++) {
      float adjoint = adjoints[i] + weight;
      adjoints[i] = pick(below(slopes[i], 0), adjoint, 0);
      totals[i] += adjoint * Math.abs(slopes[i]);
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
    for (int i = 0; i < values.length; i++) {
      out[i] =
          pick(below(upper, values[i]), upper, pick(below(values[i], lower), lower, values[i]));
      costs[i] += (out[i] * quadratic + linear) * out[i];
    }
  }

  @Override
  public void keepWithin(float[] values, float lower, float upper, float[] adjoints) {
    for (int i = 0; i < values.length; i++) {
      adjoints[i] = pick(below(upper, values[i]) | below(values[i], lower), 0, adjoints[i]);
    }
  }

  @Override
  public void sum(float[] values, float centre, float[] sums) {
    Arrays.fill(sums, 0);
    for (int i = 0; i < values.length; i++) {
      float deviation = values[i] - centre;
      sums[i % INTERLEAVED] += deviation;
      sums[INTERLEAVED + i % INTERLEAVED] += deviation * deviation;
    }
  }

  @Override
  public void combine(float constant, float[] factors, float[][] rows, int count, float[] out) {
    for (int i = 0; i < out.length; i += 4) {
      float a = constant;
      float b = constant;
      float c = constant;
      float d = constant;
      for (int k = 0; k < count; k++) {
        a += rows[k][i] * factors[k];
        b += rows[k][i + 1] * factors[k];
        c += rows[k][i + 2] * factors[k];
        d += rows[k][i + 3] * factors[k];
      }
      out[i] = a;
      out[i + 1] = b;
      out[i + 2] = c;
      out[i + 3] = d;
    }
  }

  /** Returns all ones if a is below b, with no branch for the processor to guess wrong. */
  private static int below(float a, float b) {
    // Adding zero turns a negative zero into a positive one.
    return Float.floatToRawIntBits(a - b + 0f) >> 31;
  }

  private static float pick(int mask, float ifSet, float otherwise) {
    return Float.intBitsToFloat(
        (Float.floatToRawIntBits(ifSet) & mask) | (Float.floatToRawIntBits(otherwise) & ~mask));
  }
}
