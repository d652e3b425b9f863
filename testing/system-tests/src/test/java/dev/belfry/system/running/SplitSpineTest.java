package dev.belfry.system.running;

import dev.belfry.system.fixture.ReplicaTest;
import dev.belfry.testbed.Fleet;

@ReplicaTest
class SplitSpineTest extends Spine {
  SplitSpineTest(Fleet fleet) {
    super(fleet);
  }
}
