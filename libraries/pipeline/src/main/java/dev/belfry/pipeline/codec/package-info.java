/** How the pipeline's records are written to Kafka and read from it. */
@NullMarked
package dev.belfry.pipeline.codec;

import org.jspecify.annotations.NullMarked;
