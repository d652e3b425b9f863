/** The benchmark: each figure beside a bare client library's, taken in the same run. */
@NullMarked
package dev.belfry.benchmarks.bench;

import org.jspecify.annotations.NullMarked;
