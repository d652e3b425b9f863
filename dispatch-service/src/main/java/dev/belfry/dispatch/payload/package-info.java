/** What the providers' renderers share: wording, layouts and fitting. Everything here is pure. */
@NullMarked
package dev.belfry.dispatch.payload;

import org.jspecify.annotations.NullMarked;
