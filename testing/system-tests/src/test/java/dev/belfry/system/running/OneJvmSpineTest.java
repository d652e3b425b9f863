package dev.belfry.system.running;

import dev.belfry.system.fixture.SystemTest;
import dev.belfry.testbed.Belfry;

@SystemTest
class OneJvmSpineTest extends Spine {
  OneJvmSpineTest(Belfry belfry) {
    super(belfry);
  }
}
