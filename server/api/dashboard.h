// The gate in front of the dashboard's routes: sessions, roles, forged requests and failed logins.
#pragma once

#include <httplib.h>

#include <map>
#include <mutex>
#include <string>

#include "server/api/dashboard_routes.h"
#include "server/api/failure_limiter.h"

namespace caravan {

// Safe to call from many threads.
class Dashboard {
 public:
  // `survey` must outlive this and have no other user. `https` is how browsers reach the server.
  Dashboard(Survey* survey, bool https);

  // Whether the request, whose body is still unread, may bring a large one.
  bool MayUpload(const httplib::Request& request);
  void Answer(const std::string& peer, const httplib::Request& request,
              httplib::Response& response);

 private:
  std::string SessionOf(const httplib::Request& request) const;
  absl::StatusOr<ApiReply> Route(const httplib::Request& request);

  Survey* survey_;
  bool https_;
  std::string cookie_;  // Its name. Cookies ignore ports, so each survey has its own.
  std::map<std::string, ApiRoute> routes_;
  std::mutex mutex_;  // Guards the survey and limiter_.
  FailureLimiter limiter_;
};

}  // namespace caravan
