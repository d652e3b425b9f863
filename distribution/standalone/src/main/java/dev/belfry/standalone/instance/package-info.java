/** What a running instance keeps in its data folder, and how other commands find it. */
@NullMarked
package dev.belfry.standalone.instance;

import org.jspecify.annotations.NullMarked;
