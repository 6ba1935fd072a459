#include "engine/model/cholesky.h"

#include <cmath>
#include <utility>

#include "engine/model/portable_math.h"

namespace caravan {

Cholesky::Cholesky(Eigen::MatrixXd matrix) : lower_(std::move(matrix)) {
  for (Eigen::Index j = 0; j < lower_.rows(); ++j) {
    const Eigen::Index rest = lower_.rows() - j;
    auto column = lower_.col(j).tail(rest);
    const auto part = [&](Eigen::Index k) { return lower_(j, k) * lower_.col(k).tail(rest); };
    Eigen::Index k = 0;
    for (; k + 4 <= j; k += 4) column -= (part(k) + part(k + 1)) + (part(k + 2) + part(k + 3));
    for (; k < j; ++k) column -= part(k);
    column *= 1 / std::sqrt(lower_(j, j));
  }
}

double Cholesky::LogDeterminant() const {
  double sum = 0;
  for (Eigen::Index j = 0; j < lower_.rows(); ++j) sum += 2 * PortableLog(lower_(j, j));
  return sum;
}

Eigen::VectorXd Cholesky::Whiten(Eigen::VectorXd b) const {
  for (Eigen::Index j = 0; j < b.size(); ++j) {
    if (b[j] == 0) continue;
    const Eigen::Index rest = b.size() - j - 1;
    const double solved = b[j] /= lower_(j, j);
    b.tail(rest) -= solved * lower_.col(j).tail(rest);
  }
  return b;
}

Eigen::VectorXd Cholesky::Solve(Eigen::VectorXd b) const {
  b = Whiten(std::move(b));
  for (Eigen::Index j = b.size(); j-- > 0;) {
    double rest = b[j];
    for (Eigen::Index i = j + 1; i < b.size(); ++i) rest -= lower_(i, j) * b[i];
    b[j] = rest / lower_(j, j);
  }
  return b;
}

// Column j of `rows` becomes row j of L⁻¹.
Eigen::VectorXd Cholesky::DiagonalOfInverse() const {
  const Eigen::Index n = lower_.rows();
  Eigen::MatrixXd rows = Eigen::MatrixXd::Identity(n, n);
  Eigen::VectorXd diagonal = Eigen::VectorXd::Zero(n);
  for (Eigen::Index j = 0; j < n; ++j) {
    Eigen::Index k = 0;
    for (; k + 4 <= j; k += 4) {
      const auto part = [&](Eigen::Index i) { return lower_(j, i) * rows.col(i).head(k + 4); };
      rows.col(j).head(k + 4) -= (part(k) + part(k + 1)) + (part(k + 2) + part(k + 3));
    }
    for (; k < j; ++k) rows.col(j).head(k + 1) -= lower_(j, k) * rows.col(k).head(k + 1);
    rows.col(j) *= 1 / lower_(j, j);
    diagonal += rows.col(j).cwiseAbs2();
  }
  return diagonal;
}

double SumOfSquares(const Eigen::VectorXd& values) {
  double sum = 0;
  for (const double value : values) sum += value * value;
  return sum;
}

}  // namespace caravan
