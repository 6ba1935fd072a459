// A Cholesky factor that has the same bits on every machine.
//
// Eigen's LLT and its products add terms up in an order that depends on the processor's caches and
// vector width. Here Eigen only adds multiples of one column to another, which rounds the same way
// at any width.
#pragma once

#include <Eigen/Core>

namespace caravan {

class Cholesky {
 public:
  // Of a positive definite matrix. Only its lower triangle is read.
  explicit Cholesky(Eigen::MatrixXd matrix);

  const Eigen::MatrixXd& lower() const { return lower_; }
  double LogDeterminant() const;
  // L⁻¹ b, and the matrix's inverse times b.
  Eigen::VectorXd Whiten(Eigen::VectorXd b) const;
  Eigen::VectorXd Solve(Eigen::VectorXd b) const;
  Eigen::VectorXd DiagonalOfInverse() const;

 private:
  Eigen::MatrixXd lower_;
};

// From first to last.
double SumOfSquares(const Eigen::VectorXd& values);

}  // namespace caravan
