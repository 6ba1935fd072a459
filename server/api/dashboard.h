// The gate in front of the dashboard's routes: sessions, roles, forged requests and failed logins.
#pragma once

#include <map>
#include <mutex>
#include <string>

#include "server/api/dashboard_routes.h"
#include "server/api/failure_limiter.h"
#include "server/http/message.h"
#include "server/store/survey_pool.h"

namespace caravan {

// Safe to call from many threads.
class Dashboard {
 public:
  // `survey` must outlive this and have no other user. `https` is how browsers reach the server.
  // With `host`, which must outlive this too, the accounts and sessions are that dashboard's.
  Dashboard(Survey* survey, bool https, Dashboard* host = nullptr);

  // Whether the request, whose body is still unread, may bring a large one.
  bool MayUpload(const HttpRequest& request);
  // Whether the answer never waits for a fold, a write or a simulation.
  bool IsQuick(const HttpRequest& request) const;
  HttpResponse Answer(const std::string& peer, const HttpRequest& request);

 private:
  struct Outcome {
    std::string body;
    std::string file_name = {};  // Empty where the body is JSON.
    std::optional<std::string> session = {};
  };

  std::string SessionOf(const HttpRequest& request) const;
  absl::StatusOr<Account> AccountOf(Survey& survey, const std::string& session) const;
  absl::StatusOr<Outcome> Route(const std::string& peer, const HttpRequest& request);
  absl::StatusOr<Outcome> RouteSerially(const ApiRoute& route, const std::string& peer,
                                        const HttpRequest& request);
  absl::StatusOr<Outcome> Call(const ApiRoute& route, Survey& survey,
                               const HttpRequest& request) const;

  Survey* survey_;
  bool https_;
  Dashboard* host_;
  std::string cookie_;  // Its name. Cookies ignore ports, so each survey has its own.
  std::map<std::string, ApiRoute> routes_;
  std::mutex serial_mutex_;  // Guards the connection of survey_, and limiter_.
  FailureLimiter limiter_;
  std::mutex pulse_mutex_;  // So that pulse_ never opens a second connection.
  SurveyPool pulse_;
  SurveyPool readers_;
};

}  // namespace caravan
