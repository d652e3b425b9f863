/** What a request must respect to become a payload, checked before it is accepted. */
@NullMarked
package dev.belfry.pipeline.payload;

import org.jspecify.annotations.NullMarked;
