// The scenarios run in this order in one browser. The first needs a Belfry that has sent nothing.
import './scenarios/first-visit.mjs';
import './scenarios/explaining.mjs';
import './scenarios/sending.mjs';
import './scenarios/mending.mjs';
