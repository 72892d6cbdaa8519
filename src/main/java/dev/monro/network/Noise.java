package dev.monro.network;

import dev.monro.lanes.LaneKernel;
import dev.monro.lanes.Lanes;
import dev.monro.lanes.LinearMap;
import dev.monro.random.StreamAddress;

/**
 * The noise of one step of some paths: correlated normals, and an exponential for each buffer's
 * Brownian bridge.
 */
final class Noise {
  final Lanes lanes;
  final float[][] normals;
  final float[][] exponentials;
  private final float[][] independent;
  private final LinearMap shape;

  Noise(Dynamics dynamics, StreamAddress address) {
    this.lanes = new Lanes(Lanes.fastest(), LaneKernel.WIDTH, address);
    this.normals = lanes.rows(dynamics.buffers());
    this.exponentials = lanes.rows(dynamics.buffers());
    this.independent = lanes.rows(dynamics.buffers());
    this.shape =
        new LinearMap(lanes, normals).plus((i, j) -> dynamics.shaping()[i][j], independent);
  }

  void draw() {
    for (int i = 0; i < normals.length; i++) {
      lanes.normals(independent[i]);
      lanes.exponentials(exponentials[i]);
    }
    shape.apply();
  }
}
