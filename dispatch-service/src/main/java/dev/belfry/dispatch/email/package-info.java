/** Email over SMTP, with one-click unsubscribe. */
@NullMarked
package dev.belfry.dispatch.email;

import org.jspecify.annotations.NullMarked;
