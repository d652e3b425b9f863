/** The lean HTTP/2 and TLS server that every throughput figure is counted at. */
@NullMarked
package dev.belfry.benchmarks.sink;

import org.jspecify.annotations.NullMarked;
