package dev.monro.random;

/** {@link VariateKernel} in plain Java. */
final class ScalarVariateKernel implements VariateKernel {
  @Override
  public void generate(long[] state, long[] bits, int length) {
    for (int lane = 0; lane < COUNT; lane++) {
      long s0 = state[lane];
      long s1 = state[COUNT + lane];
      long s2 = state[2 * COUNT + lane];
      long s3 = state[3 * COUNT + lane];
      for (int i = lane; i < length; i += COUNT) {
        bits[i] = Long.rotateLeft(s0 + s3, 23) + s0;
        long shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = Long.rotateLeft(s3, 45);
      }
      state[lane] = s0;
      state[COUNT + lane] = s1;
      state[2 * COUNT + lane] = s2;
      state[3 * COUNT + lane] = s3;
    }
  }

  @Override
  public void exponentials(long[] bits, double[] out, int length) {
    for (int i = 0; i < length; i++) {
      out[i] = ElementaryFunctions.exponential(bits[i]);
    }
  }

  @Override
  public void rotate(long[] bits, double[] out, int pairs) {
    for (int i = 0; i < pairs; i++) {
      long angle = bits[pairs + i];
      double radius = Math.sqrt(out[i] + out[i]);
      double signed = Double.longBitsToDouble(Double.doubleToRawLongBits(radius) ^ (angle << 63));
      double t = ElementaryFunctions.halfTurn(angle);
      out[i] = signed * ElementaryFunctions.cosPi(t);
      out[pairs + i] = radius * ElementaryFunctions.sinPi(t);
    }
  }

  @Override
  public void shift(long[] points, long shift, long[] bits) {
    for (int i = 0; i < bits.length; i++) {
      bits[i] = points[i] ^ shift;
    }
  }

  @Override
  public void centre(long[] bits, double[] out) {
    for (int i = 0; i < bits.length; i++) {
      out[i] = (ElementaryFunctions.halfTurn(bits[i]) + 0x1p-53) * 2;
      bits[i] = Double.doubleToRawLongBits(out[i] * out[i] + 1) << 12;
    }
  }

  @Override
  public int invert(double[] logs, double[] out) {
    int tails = 0;
    for (int i = 0; i < out.length; i++) {
      if (logs[i] < ElementaryFunctions.TAIL) {
        out[i] = ElementaryFunctions.quantile(out[i], logs[i]);
      } else {
        tails |= 1 << (i / COUNT);
      }
    }
    return tails;
  }
}
