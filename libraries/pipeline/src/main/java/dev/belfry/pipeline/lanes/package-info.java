/** What a request costs, and which lane it may take for that. */
@NullMarked
package dev.belfry.pipeline.lanes;

import org.jspecify.annotations.NullMarked;
