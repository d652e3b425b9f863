/** Who is a member of which topic. */
@NullMarked
package dev.belfry.token.topics;

import org.jspecify.annotations.NullMarked;
