// Real QuickFIX between the suite and the server: an acceptor for the one, an initiator to the other.
// Both validate every message against the dictionaries, and print each Reject that they send.
// Usage: relay ACCEPTOR.cfg INITIATOR.cfg [gaps]
#include <quickfix/Application.h>
#include <quickfix/FileStore.h>
#include <quickfix/Session.h>
#include <quickfix/SocketAcceptor.h>
#include <quickfix/SocketInitiator.h>

#include <chrono>
#include <condition_variable>
#include <iostream>
#include <mutex>
#include <set>
#include <vector>

class Relay : public FIX::NullApplication {
 public:
  FIX::SessionID server;
  bool makes_gaps = false;

 private:
  std::mutex mutex;
  std::condition_variable answered;
  std::vector<FIX::Message> replies;
  std::set<std::string> numbers_seen;
  int requests = 0, completed = 0;

  static void say(const std::string& line) { std::cout << line + "\n" << std::flush; }
  static std::string type(const FIX::Message& message) { return message.getHeader().getField(35); }

  static bool is_the_servers(const FIX::Message& reject) {
    return reject.isSetField(58) && reject.getField(58).find("server: ") == 0;
  }

  static void pass_on(FIX::Message message, const FIX::SessionID& to) {
    for (int tag : {43, 122}) message.getHeader().removeField(tag);
    FIX::Session::sendToTarget(message, to);
  }

  static void skip_numbers(const FIX::SessionID& id) {
    FIX::Session* session = FIX::Session::lookupSession(id);
    session->setNextSenderMsgSeqNum(session->getExpectedSenderNum() + 2);
  }

  void onLogon(const FIX::SessionID& id) override {
    if (id == server) say("ready");
  }

  void toAdmin(FIX::Message& message, const FIX::SessionID&) override {
    if (type(message) == "3" && !is_the_servers(message)) say("reject " + message.toString());
  }

  void fromAdmin(const FIX::Message& message, const FIX::SessionID& id) throw() override {
    if (type(message) == "2") say(id == server ? "server asked for a resend" : "suite asked for a resend");
    if (id == server && type(message) == "3") take_reply(message);
    if (id != server || type(message) != "0" || !message.isSetField(112)) return;
    std::lock_guard<std::mutex> lock(mutex);
    completed = std::atoi(message.getField(112).c_str());
    answered.notify_all();
  }

  void fromApp(const FIX::Message& message, const FIX::SessionID& id) throw() override {
    say("valid " + type(message));
    if (id == server) {
      take_reply(message);
      return;
    }
    const int request = ++requests;
    if (makes_gaps && request % 7 == 0) skip_numbers(server);
    pass_on(message, server);
    for (FIX::Message& reply : wait_for_replies(request)) {
      if (type(reply) == "3") {  // the server's own Reject, which must name the suite's message
        reply.setField(45, message.getHeader().getField(34));
        reply.setField(58, "server: " + reply.getField(58));
      }
      if (makes_gaps && request % 5 == 0) skip_numbers(id);
      pass_on(reply, id);
    }
  }

  void take_reply(const FIX::Message& message) {
    std::lock_guard<std::mutex> lock(mutex);
    const bool is_new = numbers_seen.insert(message.getHeader().getField(34)).second;
    if (is_new) replies.push_back(message); else say("server resent");
    if (is_new && makes_gaps && type(message) == "8" && numbers_seen.size() % 11 == 0) {
      FIX::Session* session = FIX::Session::lookupSession(server);
      session->setNextTargetMsgSeqNum(session->getExpectedTargetNum() - 1);  // as if this one had been lost
    }
  }

  // A test request may be lost in a gap, so it is sent until it is answered.
  std::vector<FIX::Message> wait_for_replies(int request) {
    while (true) {
      FIX::Message test;
      test.getHeader().setField(35, "1");
      test.setField(112, std::to_string(request));
      FIX::Session::sendToTarget(test, server);
      std::unique_lock<std::mutex> lock(mutex);
      if (answered.wait_for(lock, std::chrono::milliseconds(50), [&] { return completed == request; })) {
        std::vector<FIX::Message> taken;
        taken.swap(replies);
        return taken;
      }
    }
  }
};

int main(int count, char** words) {
  Relay relay;
  FIX::SessionSettings accepting(words[1]), initiating(words[2]);
  relay.server = *initiating.getSessions().begin();
  relay.makes_gaps = count > 3;
  FIX::FileStoreFactory store("store");  // the memory store resends nothing after a skipped number
  FIX::SocketAcceptor acceptor(relay, store, accepting);
  FIX::SocketInitiator initiator(relay, store, initiating);
  acceptor.start();
  initiator.start();
  std::cin.get();
  std::_Exit(0);
}
