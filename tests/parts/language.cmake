caravan_program(word_messages SOURCES support/word_messages.cc USES caravan_language)
