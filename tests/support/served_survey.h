// A survey in a real file, with the connections, handlers and dashboard of `caravan serve`, and no
// sockets.
#pragma once

#include <unistd.h>

#include <filesystem>

#include "server/api/dashboard.h"
#include "tests/support/expect.h"
#include "tests/support/field_rig.h"

namespace caravan {

// A copy of `source`, whose tablets can go on syncing with it. Any thread may call Ask() or Link().
class ServedSurvey {
 public:
  explicit ServedSurvey(TestServer& source) {
    std::string pattern = std::filesystem::temp_directory_path() / "caravan-XXXXXX";
    folder_ = mkdtemp(pattern.data());
    Copy(source.survey->database());
    other = Open();
    watched = Open();
    served_ = Open();
    dashboard_ = std::make_unique<Dashboard>(watched.get(), false);
    handlers_ = std::make_unique<FieldHandlers>(
        served_.get(), [](const absl::Status& fault) { ADD_FAILURE() << fault; });
    for (const Account& account : {Account{"boss", Rank::kCoordinator}, {"guest", Rank::kViewer}}) {
      EXPECT_OK(AddAccount(*other, "test", account, "a long enough password"));
      cookies_[account.rank] = absl::StrCat("caravan-", ShortName(other->key().public_key()), "=",
                                            Must(StartSession(*other, account.name)));
    }
  }
  ~ServedSurvey() { std::filesystem::remove_all(folder_); }

  std::unique_ptr<Survey> Open() const {
    return Must(Survey::Open({folder_ + "/survey.db"}, &SystemEnvironment()));
  }

  HttpResponse Post(const std::string& route, const std::string& body = "{}",
                    Rank rank = Rank::kCoordinator) const {
    return dashboard_->Answer(
        "a browser",
        {"POST", "/api/" + route, {{"X-Caravan", "1"}, {"Cookie", cookies_.at(rank)}}, body});
  }
  Json Ask(const std::string& route, const Json& arguments = Json::object(),
           Rank rank = Rank::kCoordinator) const {
    const HttpResponse response = Post(route, arguments.dump(), rank);
    EXPECT_EQ(response.status, 200U) << route << ": " << response.body;
    return Json::parse(response.body);
  }
  // What the Estimates page asks whenever `pulse` has moved.
  void LoadEstimatesPage() const {
    for (const char* route : {"overview", "estimate", "timeline"})
      EXPECT_EQ(Post(route).status, 200U) << route;
  }

  Wire Link() const {
    return [this](const std::string& path, const std::string& request) {
      return handlers_->Call("a tablet", path, request);
    };
  }

  std::unique_ptr<Survey> other;    // As another process has it.
  std::unique_ptr<Survey> watched;  // The dashboard's.

 private:
  // SQLite copies only within one disk, so the file is built table by table.
  void Copy(Database& from) const {
    const auto to = Must(OpenStore({folder_ + "/survey.db"}, SurveyFormat(), IfAbsent::kCreate));
    const auto blob = [](const SqlRow& row, int column) { return Blob{row.Bytes(column)}; };
    EXPECT_OK(to->Write([&]() -> absl::Status {
      RETURN_IF_ERROR(from.ForEach("SELECT * FROM settings", {}, [&](const SqlRow& row) {
        return PutSetting(*to, row.Bytes(0), row.Bytes(1));
      }));
      RETURN_IF_ERROR(from.ForEach("SELECT * FROM plan_parts", {}, [&](const SqlRow& row) {
        return to->Run("INSERT INTO plan_parts VALUES (?, ?)", {row.Integer(0), blob(row, 1)});
      }));
      RETURN_IF_ERROR(from.ForEach("SELECT * FROM branches", {}, [&](const SqlRow& row) {
        return to->Run("INSERT INTO branches VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                       {row.Integer(0), row.Bytes(1), blob(row, 2), row.Integer(3), row.Integer(4),
                        row.Integer(5), blob(row, 6), row.Integer(7)});
      }));
      return from.ForEach("SELECT * FROM events", {}, [&](const SqlRow& row) {
        return to->Run("INSERT INTO events VALUES (?, ?, ?, ?, ?, ?)",
                       {row.Integer(0), row.Integer(1), row.Integer(2), blob(row, 3), blob(row, 4),
                        blob(row, 5)});
      });
    }));
  }

  std::string folder_;
  std::unique_ptr<Survey> served_;
  std::unique_ptr<Dashboard> dashboard_;
  std::unique_ptr<FieldHandlers> handlers_;
  std::map<Rank, std::string> cookies_;
};

}  // namespace caravan
