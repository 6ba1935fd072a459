#include <sys/resource.h>
#include <sys/stat.h>

#include <chrono>
#include <csignal>
#include <filesystem>

#include "absl/strings/str_join.h"
#include "engine/support/files.h"
#include "engine/support/status.h"
#include "server/admin/server_address.h"
#include "server/api/dashboard.h"
#include "server/api/grpc_log.h"
#include "server/api/grpc_server.h"
#include "server/api/http_server.h"
#include "server/cli/commands.h"
#include "server/store/backup_schedule.h"
#include "server/store/first_start.h"
#include "server/tls/server_hosts.h"

namespace caravan {
namespace {

constexpr std::chrono::milliseconds kListenerCheckInterval(500);

struct ServeArguments {
  std::string path;
  bool fresh = false;
  std::string grpc = kDefaultGrpcAddress;
  std::string http = kDefaultHttpAddress;
  bool tls = false;
  std::string certificate;
  std::string key;
  std::vector<std::string> hosts;
  std::string public_url;
  bool behind_proxy = false;
  std::vector<std::string> backup_folders;  // The last one given is used.
  double backup_minutes = 60;
  size_t backups_kept = 48;

  bool backs_up() const { return !backup_folders.empty() && !backup_folders.back().empty(); }
  BackupPolicy backup_policy() const {
    return {backups_kept, static_cast<int64_t>(backup_minutes * 60'000)};
  }
};

// Each connection takes a file descriptor, and the usual soft limit is 1,024.
void RaiseFileLimit() {
  rlimit files = {};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

void WarnIfOthersCanRead(const std::string& path) {
  struct stat info = {};
  if (stat(path.c_str(), &info) == 0 && (info.st_mode & S_IROTH) != 0) {
    Program::Warn(absl::StrCat("every user of this machine can read ", path,
                               ", which holds keys; run chmod 600 on it"));
  }
}

absl::StatusOr<std::unique_ptr<ServerTls>> PrepareTls(Survey& survey,
                                                      const ServeArguments& arguments,
                                                      const Address& grpc, const Address& http) {
  ASSIGN_OR_RETURN(const ServerHosts hosts, FindServerHosts(arguments.hosts, {grpc, http}));
  ASSIGN_OR_RETURN(OwnCertificates own, IssueCertificates(survey, hosts));
  if (!arguments.certificate.empty()) {
    WarnIfOthersCanRead(arguments.key);
  } else if (!own.newly_permitted.empty()) {
    Program::Warn(absl::StrCat("the survey's authority now also permits ",
                               absl::StrJoin(own.newly_permitted, ", "),
                               ". A browser that goes there, or to any IP address if that is one, "
                               "must install the authority again"));
  }
  return ServerTls::Create(std::move(own), {arguments.certificate, arguments.key});
}

void ReloadCertificate(ServerTls& tls) {
  const absl::StatusOr<bool> renewed = tls.Reload();
  if (!renewed.ok()) Program::Warn(renewed.status().message());
  if (renewed.value_or(false)) Program::Note("New connections get the renewed certificate.");
}

// As others must dial it.
Address Advertised(Address address, const ServeArguments& arguments) {
  if (!arguments.hosts.empty() && !address.IsLoopback()) address.host = arguments.hosts.front();
  if (address.IsWildcard()) address.host = MachineName();
  return address;
}

absl::Status BackUpNow(Survey& survey, const ServeArguments& arguments) {
  if (!arguments.backs_up()) return absl::OkStatus();
  return TakeScheduledBackup(survey, arguments.backup_folders.back(), arguments.backup_policy())
      .status();
}

// Returns at SIGTERM or SIGINT, or when `check_listeners` fails. Takes the scheduled backups
// meanwhile.
absl::Status AwaitStop(const sigset_t& signals, Survey& survey, const ServeArguments& arguments,
                       absl::FunctionRef<absl::Status()> check_listeners) {
  using Clock = std::chrono::steady_clock;
  const std::chrono::milliseconds interval(arguments.backup_policy().interval_ms);
  const std::chrono::nanoseconds pause = std::min(interval, kListenerCheckInterval);
  const timespec timeout = {0, pause.count()};
  Clock::time_point due = Clock::now() + interval;
  while (sigtimedwait(&signals, nullptr, &timeout) < 0) {
    RETURN_IF_ERROR(check_listeners());
    if (Clock::now() < due) continue;
    const absl::Status taken = BackUpNow(survey, arguments);
    if (!taken.ok()) Program::Warn(absl::StrCat("the backup failed: ", taken.message()));
    due = Clock::now() + interval;
  }
  return absl::OkStatus();
}

absl::StatusOr<std::unique_ptr<Survey>> OpenOrCreate(const ServeArguments& arguments) {
  absl::StatusOr<std::unique_ptr<Survey>> survey =
      Survey::Open({arguments.path}, &SystemEnvironment());
  if (!absl::IsNotFound(survey.status())) return survey;
  if (!arguments.fresh)
    return absl::NotFoundError(
        absl::StrCat(survey.status().message(), ", or add --new to plan it in the dashboard"));
  // A service has both options at every start, so there --new does not say that a person asked.
  if (arguments.backs_up())
    RETURN_IF_ERROR(CheckFirstStart(arguments.path, arguments.backup_folders));
  RETURN_IF_ERROR(Survey::CreateEmpty(arguments.path, SystemEnvironment()));
  return Survey::Open({arguments.path}, &SystemEnvironment());
}

// The one line that says the server is ready. Until there is a coordinator, it has the link that
// makes one.
absl::Status Announce(Program& program, Survey& survey, Json ready) {
  const std::string url = ready["url"];
  ASSIGN_OR_RETURN(const bool run_by_someone, HasCoordinator(survey));
  const absl::StatusOr<std::string> setup = run_by_someone ? url + "/" : SetupLink(survey, url);
  if (!run_by_someone && setup.ok()) ready["setup"] = *setup;
  return program.Print(
      ready,
      absl::StrCat("Ready: gRPC on ", ready["grpc"].get<std::string>(),
                   ready["tls"] == true ? " with TLS" : "", ", tablet app at ", url, "/app/, ",
                   ready.contains("setup") ? "make the first account at " : "dashboard at ",
                   setup.value_or(url), "\n"));
}

absl::Status RunServe(Program& program, const ServeArguments& arguments) {
  // Blocked before any thread starts, so that only AwaitStop() gets them.
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  CaptureGrpcLog();
  RaiseFileLimit();

  ASSIGN_OR_RETURN(const Address grpc, ParseAddress(arguments.grpc));
  ASSIGN_OR_RETURN(const Address http, ParseAddress(arguments.http));
  ASSIGN_OR_RETURN(const auto opened, OpenOrCreate(arguments));
  Survey& survey = *opened;
  const bool asked = arguments.tls || !arguments.certificate.empty();
  const bool grpc_tls = asked || !grpc.IsLoopback();
  const bool http_tls = asked || !http.IsLoopback();
  std::unique_ptr<ServerTls> tls;
  if (grpc_tls || http_tls) {
    ASSIGN_OR_RETURN(tls, PrepareTls(survey, arguments, grpc, http));
  }
  std::string url;
  if (!arguments.public_url.empty()) {
    ASSIGN_OR_RETURN(url, CleanUrl(arguments.public_url));
  }
  const std::string& path = survey.database().path();
  WarnIfOthersCanRead(path);
  const auto warn = [](const absl::Status& fault) {
    if (!fault.ok()) Program::Warn(fault.message());
  };
  if (arguments.fresh && arguments.backs_up()) warn(MarkAsServed(arguments.path));

  // Connections of their own, so that neither a backup nor a report holds up a sync.
  ASSIGN_OR_RETURN(const auto watched, Survey::Open({path}, &SystemEnvironment()));
  Dashboard dashboard(watched.get(), url.empty() ? http_tls : url.starts_with("https"));
  ASSIGN_OR_RETURN(const auto served, Survey::Open({path}, &SystemEnvironment()));
  FieldHandlers handlers(served.get(), warn);
  ASSIGN_OR_RETURN(auto grpc_server,
                   GrpcServer::Start(grpc, &handlers, grpc_tls ? tls.get() : nullptr));
  ASSIGN_OR_RETURN(const auto http_server,
                   HttpListener::Start(http, MakeHttpService({http, http_tls ? tls.get() : nullptr,
                                                              arguments.behind_proxy, warn},
                                                             &handlers, &dashboard)));
  // Only once both ports are bound: a start that fails must leave the backups alone.
  RETURN_IF_ERROR(BackUpNow(survey, arguments));
  const std::string scheme = http_tls ? "https://" : "http://";
  if (url.empty()) url = scheme + Advertised(http_server->address(), arguments).Text();
  std::error_code no_folder;
  warn(NoteServerAddress(
      survey,
      {Advertised(grpc_server->address(), arguments).Text(), url, grpc_tls,
       http_tls && arguments.certificate.empty() && arguments.public_url.empty(),
       arguments.backs_up() ? std::filesystem::absolute(arguments.backup_folders.back(), no_folder)
                            : "",
       arguments.backup_policy().interval_ms}));
  RETURN_IF_ERROR(Announce(program, survey,
                           {{"grpc", grpc_server->address().Text()},
                            {"http", scheme + http_server->address().Text()},
                            {"url", url},
                            {"tls", grpc_tls}}));
  return AwaitStop(signals, survey, arguments, [&]() -> absl::Status {
    if (tls) ReloadCertificate(*tls);
    if (TakeGrpcAcceptFailure()) {
      Program::Warn("cannot accept a gRPC connection; listening again");
      const Address bound = grpc_server->address();
      grpc_server.reset();
      ASSIGN_OR_RETURN(grpc_server,
                       GrpcServer::Start(bound, &handlers, grpc_tls ? tls.get() : nullptr));
    }
    return http_server->Health();
  });
}

}  // namespace

void AddServeCommand(Program& program) {
  auto arguments = std::make_shared<ServeArguments>();
  CLI::App& serve = program.Add(
      "serve",
      "Offer the dashboard, and let tablets join and sync. Other commands work while it runs",
      "caravan serve survey.db --grpc 0.0.0.0:7070 --http 0.0.0.0:7080 --backup-dir backups",
      [&program, arguments] { return RunServe(program, *arguments); });
  serve.add_option("SURVEY.db", arguments->path, "The survey database")->required();
  serve.add_flag("--new", arguments->fresh,
                 "If it does not exist, start it with no plan, to be made in the dashboard. With "
                 "--backup-dir, only if no survey was served here before");
  serve.add_option("--grpc", arguments->grpc, "For native devices; port 0 picks one")
      ->type_name("HOST:PORT")
      ->capture_default_str();
  serve.add_option("--http", arguments->http, "For browsers; port 0 picks one")
      ->type_name("HOST:PORT")
      ->capture_default_str();
  serve.add_flag("--tls", arguments->tls, "Use TLS on loopback too. Elsewhere it is always used");
  CLI::Option* certificate = serve.add_option(
      "--tls-cert", arguments->certificate,
      "A PEM certificate chain that browsers trust. It is read again when it changes");
  certificate->needs(
      serve.add_option("--tls-key", arguments->key, "Its PEM key")->needs(certificate));
  serve
      .add_option("--host", arguments->hosts,
                  "A name by which tablets reach this machine; may be repeated")
      ->allow_extra_args(false);
  serve.add_option("--public-url", arguments->public_url,
                   "The address of a reverse proxy in front of --http");
  serve.add_flag("--behind-proxy", arguments->behind_proxy,
                 "Take callers' addresses from X-Forwarded-For");
  CLI::Option* folder = serve
                            .add_option("--backup-dir", arguments->backup_folders,
                                        "Back up into this folder, now and on a schedule. If "
                                        "repeated, the last one is used")
                            ->allow_extra_args(false);
  serve.add_option("--backup-every", arguments->backup_minutes, "Minutes between backups (60)")
      ->check(CLI::Range(0.001, 1e6))
      ->needs(folder);
  serve
      .add_option("--backup-keep", arguments->backups_kept,
                  "How many to keep, spread over hours, days and weeks (48)")
      ->transform(WholeNumber())
      ->check(CLI::PositiveNumber)
      ->needs(folder);
}

}  // namespace caravan
