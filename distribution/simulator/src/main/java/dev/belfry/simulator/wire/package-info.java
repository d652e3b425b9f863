/** HTTP/2 and HTTP/1.1 servers on Netty, with the frame-level control that faults need. */
@NullMarked
package dev.belfry.simulator.wire;

import org.jspecify.annotations.NullMarked;
