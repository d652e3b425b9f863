/** Lists, shows and replays dead letters from the command line. */
@NullMarked
package dev.belfry.standalone.deadletters;

import org.jspecify.annotations.NullMarked;
