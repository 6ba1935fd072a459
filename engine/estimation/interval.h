// 95% limits for a prevalence.
#pragma once

namespace caravan {

struct Interval {
  double lower = 0;
  double upper = 1;
};

// Student's t on the logit scale. An estimate outside (0, 1), which has no logit, gets symmetric
// limits cut to [0, 1]. With no degree of freedom nothing is known: 0 to 1.
Interval LogitInterval(double prevalence, double standard_error, int degrees_of_freedom);

// The Clopper-Pearson upper limit when none of `examined` people is a case.
double UpperLimitWithNoCase(double examined);

}  // namespace caravan
