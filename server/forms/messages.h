// The faults of a questionnaire, the notes on it, and the errors of using its questions.
#pragma once

#include "engine/support/error_result.h"

namespace caravan::messages {

inline constexpr ErrorKind kFormSheetTooLarge = {
    "form_sheet_too_large",
    "the {sheet} sheet may have {rows|,} rows and {cells|,} cells; split the form"};
inline constexpr ErrorKind kFormSheetsAlike = {"form_sheets_alike",
                                               "two sheets are called {sheet}; keep one"};
inline constexpr ErrorKind kNotXlsform = {"not_xlsform",
                                          "this is not an XLSForm, which has a sheet called survey "
                                          "with the columns type, name and label"};
inline constexpr ErrorKind kFormLanguages = {"form_languages", "a form may have {most} languages"};
inline constexpr ErrorKind kFormFileTooLarge = {
    "form_file_too_large", "a form's file may take {most} MiB; split the form"};
inline constexpr ErrorKind kFormOldWorkbook = {
    "form_old_workbook",
    "this is an old xls workbook, or has a password; save it as xlsx with none"};
inline constexpr ErrorKind kNotAForm = {"not_a_form",
                                        "this is neither an XLSForm (xlsx) nor an XForm (XML)"};
inline constexpr ErrorKind kFormOneList = {"form_one_list", "write one list's name after {type}"};
inline constexpr ErrorKind kFormExternalChoices = {
    "form_external_choices",
    "choices from an attached file or external_choices are not supported; put them on the choices "
    "sheet"};
inline constexpr ErrorKind kFormLoop = {
    "form_loop", "loops are not supported; use a repeat, or a group for each choice"};
inline constexpr ErrorKind kFormNoList = {"form_no_list",
                                          "write the name of its list after {type}"};
inline constexpr ErrorKind kFormType = {"form_type",
                                        "the type \"{type}\" is not supported; check its spelling"};
inline constexpr ErrorKind kFormXml = {
    "form_xml",
    "line {line}: the XML cannot be read ({reason}); download the form again, or give its XLSForm"};
inline constexpr ErrorKind kXpathEnd = {"xpath_end",
                                        "it ends too soon; check its brackets and quotes"};
inline constexpr ErrorKind kXpathSyntax = {"xpath_syntax", "it cannot be read from \"{rest}\" on"};
inline constexpr ErrorKind kXpathDepth = {"xpath_depth", "it nests over {most} deep"};
inline constexpr ErrorKind kXpathLength = {"xpath_length", "it takes over {most} bytes"};
inline constexpr ErrorKind kXpathPulldata = {
    "xpath_pulldata",
    "pulldata() reads an attached file, which is not supported; put its rows on the choices sheet, "
    "and use instance()"};
inline constexpr ErrorKind kXpathArguments = {"xpath_arguments",
                                              "{function}() cannot take {arguments|argument}"};
inline constexpr ErrorKind kXpathFunction = {"xpath_function",
                                             "ODK's engine has no function {function}()"};
inline constexpr ErrorKind kFormTooLarge = {
    "form_too_large", "as an XForm it takes over {most} MiB; split it, or shorten its lists"};
inline constexpr ErrorKind kFormRevisionSubject = {
    "form_revision_subject",
    "form {form} is filled for a {subject}, and a revision cannot change that; give the new form "
    "another id"};
inline constexpr ErrorKind kFormRevisionType = {
    "form_revision_type",
    "question {question} was {before} in version {version}, and its answers could not share a "
    "column with those of a {now}; give it a new name"};
inline constexpr ErrorKind kFeedWasPrivate = {
    "feed_was_private", "{question} was private, and so cannot feed a field; give it a new name"};
inline constexpr ErrorKind kFormsTooMany = {
    "forms_too_many", "a survey may have {forms} forms, and {versions} versions in all"};
inline constexpr ErrorKind kFormIdTwice = {
    "form_id_twice",
    "two forms have the id {form}; give each its own form_id on its settings sheet"};
inline constexpr ErrorKind kFormNeedsPeople = {
    "form_needs_people",
    "form {form} is filled for a {subject}, and teams of this plan record none; plan with --record "
    "{needed}"};
inline constexpr ErrorKind kUnknownQuestion = {
    "unknown_question",
    "no form has a question \"{question}\"; check its name with `caravan form`"};
inline constexpr ErrorKind kAmbiguousQuestion = {
    "ambiguous_question",
    "several forms have a question {question}; write it as {form}/{question}"};
inline constexpr ErrorKind kQuestionUnfit = {
    "question_unfit",
    "{question} cannot divide people: it must be outside any repeat, and a choice, a whole number "
    "or a calculation. For a select_multiple write {question}=CHOICE"};
inline constexpr ErrorKind kUnknownChoice = {
    "unknown_choice", "{question} has no choice \"{given}\"; its choices are {choices}"};
inline constexpr ErrorKind kPrivateQuestion = {
    "private_question",
    "{question} is private, and so can be in no plan and no report; a coordinator may use it with "
    "`caravan estimate`"};
inline constexpr ErrorKind kOutcomeWithoutAnswer = {
    "outcome_without_answer",
    "say which answer counts, as in --outcome {question}=yes; join several with |"};
inline constexpr WarningKind kFormColumnsAlike = {"form_columns_alike",
                                                  "two columns mean the same; keep one"};
inline constexpr WarningKind kFormFormulaUncalculated = {
    "form_formula_uncalculated",
    "a formula was never calculated; open the workbook, and save it again"};
inline constexpr WarningKind kFormCellUnheaded = {"form_cell_unheaded",
                                                  "a cell under no heading is not read"};
inline constexpr WarningKind kFormCellError = {"form_cell_error",
                                               "a cell holds an error; correct it"};
inline constexpr WarningKind kFormSheetUnread = {"form_sheet_unread",
                                                 "the sheet \"{sheet}\" is not read"};
inline constexpr WarningKind kFormEntities = {
    "form_entities", "entities are not supported; Caravan joins forms by the scanned id"};
inline constexpr WarningKind kFormSettingsRows = {"form_settings_rows",
                                                  "only the first row of settings is read"};
inline constexpr WarningKind kFormPropertyEmpty = {
    "form_property_empty",
    "a tablet has no user name, address or phone number to give, so it stays empty"};
inline constexpr WarningKind kFormAttachments = {
    "form_attachments",
    "photos, recordings, files and audit logs are not supported; remove the question"};
inline constexpr WarningKind kFormShapes = {
    "form_shapes", "lines and shapes are not supported; ask for a geopoint"};
inline constexpr WarningKind kFormChoiceType = {
    "form_choice_type", "a choice is text to ODK's engine; remove its type"};
inline constexpr WarningKind kFormRange = {"form_range",
                                           "a range needs numbers for its start, end and step"};
inline constexpr WarningKind kFormBoundType = {"form_bound_type",
                                               "the type {type} is not supported"};
inline constexpr WarningKind kFormFeedField = {"form_feed_field",
                                               "a question can feed only {fields}"};
inline constexpr WarningKind kFormFeedSingle = {
    "form_feed_single",
    "only a single answer, outside any repeat of a person's form, can feed a field"};
inline constexpr WarningKind kFormFeedPrivate = {
    "form_feed_private",
    "a private answer cannot feed a field, since viewers see what the fields add up to"};
inline constexpr WarningKind kFormFeedTwice = {
    "form_feed_twice", "two questions feed the same field; combine them in a calculation"};
inline constexpr WarningKind kFormFeedChoice = {
    "form_feed_choice",
    "{field} cannot be \"{choice}\"; rename the choice{listed|true= to one of |false=}{words}, or "
    "feed the field from a calculation"};
inline constexpr WarningKind kFormPrivateWord = {"form_private_word",
                                                 "write yes or no under private"};
inline constexpr WarningKind kFormNameTwice = {
    "form_name_twice", "two questions of one group have this name; rename one"};
inline constexpr WarningKind kFormFeedGroup = {"form_feed_group", "a group cannot feed a field"};
inline constexpr WarningKind kFormNameTaken = {"form_name_taken", "its name is taken; rename it"};
inline constexpr WarningKind kFormChoiceSpace = {
    "form_choice_space", "where several can be chosen, a choice's name cannot have a space"};
inline constexpr WarningKind kFormListsTooLong = {
    "form_lists_too_long", "too many questions use such long lists; split the form"};
inline constexpr WarningKind kNotXform = {
    "not_xform",
    "this XML is not an XForm, which has a title, a model with an instance, and a body"};
inline constexpr WarningKind kFormTooMany = {
    "form_too_many",
    "a form may have {questions|,} questions and groups, and {languages} languages; split it"};
inline constexpr WarningKind kFormId = {"form_id",
                                        "give the form an id of up to {most} bytes, with no comma"};
inline constexpr WarningKind kFormSubject = {"form_subject",
                                             "a form's subject is person or household"};
inline constexpr WarningKind kFormEmpty = {"form_empty", "the form has no question"};
inline constexpr WarningKind kFormOtherApp = {
    "form_other_app", "calling another app is not supported; remove the appearance"};
inline constexpr WarningKind kFormAttachedChoices = {
    "form_attached_choices",
    "choices from an attached file are not supported; put them in the form"};
inline constexpr WarningKind kFormAppearance = {
    "form_appearance", "the appearance {appearance} is not supported; remove it"};
inline constexpr WarningKind kFormAppearancePlain = {
    "form_appearance_plain", "the appearance {appearance} is shown in the plain way"};
inline constexpr WarningKind kFormControlShared = {"form_control_shared",
                                                   "a control needs a question of its own"};
inline constexpr WarningKind kFormElement = {"form_element",
                                             "<{element}> is not supported; remove it"};
inline constexpr WarningKind kFormGroupHint = {"form_group_hint", "a group's hint is not shown"};
inline constexpr WarningKind kFormChoiceValue = {"form_choice_value", "a choice needs a value"};
inline constexpr WarningKind kFormNoChoices = {"form_no_choices", "it has no choices; add some"};
inline constexpr WarningKind kFormItemset = {
    "form_itemset", "an itemset needs a value and a label, and no items beside it"};
inline constexpr WarningKind kFormAttachedFile = {
    "form_attached_file",
    "attached files and the last saved form are not supported; put choices in the form"};
inline constexpr WarningKind kFormInstanceId = {"form_instance_id",
                                                "a further instance needs an id"};
inline constexpr WarningKind kFormRepeatAction = {
    "form_repeat_action", "an action for a new repeat must be inside that repeat"};
inline constexpr WarningKind kFormSubmission = {
    "form_submission", "answers go to Caravan's server, and not where the form says"};
inline constexpr WarningKind kFormEncrypted = {
    "form_encrypted", "a form that encrypts its answers is not supported; remove its public key"};
inline constexpr WarningKind kFormTextUnshown = {
    "form_text_unshown", "guidance hints, and short and long labels, are not shown"};
inline constexpr WarningKind kFormMedia = {
    "form_media", "pictures, sound and video are not supported; remove them"};
inline constexpr WarningKind kFormTwoBinds = {"form_two_binds", "it has two binds; join them"};
inline constexpr WarningKind kFormAttributeUnused = {"form_attribute_unused",
                                                     "{attribute} has no effect"};
inline constexpr WarningKind kFormAttributeAnswer = {
    "form_attribute_answer", "answers in attributes are not supported; use a question"};
inline constexpr WarningKind kFormBinding = {
    "form_binding", "its {attribute} must name a question or a group of the form"};
inline constexpr WarningKind kFormTextMissing = {"form_text_missing",
                                                 "it uses a text that no language has"};
inline constexpr WarningKind kFormTextElement = {
    "form_text_element", "<{element}> is not supported in a text; remove it"};
inline constexpr WarningKind kFormExpression = {"form_expression",
                                                "the {what} cannot be used: {reason}"};
inline constexpr WarningKind kFormUnknownInstance = {"form_unknown_instance",
                                                     "there is no list \"{list}\""};
inline constexpr WarningKind kFormUnknownNode = {
    "form_unknown_node",
    "it names \"{name}\", which is not there. Write a question as {example}, and text in quotes"};
inline constexpr WarningKind kFormEvent = {"form_event", "the event {event} is not supported"};
inline constexpr WarningKind kFormCycle = {
    "form_cycle",
    "its calculation or relevance depends on itself through others; break the circle"};
inline constexpr WarningKind kFormTriggerUnasked = {"form_trigger_unasked",
                                                    "a trigger must be a question that is asked"};
inline constexpr WarningKind kFormTrigger = {"form_trigger",
                                             "write a question's trigger as {example}"};
inline constexpr WarningKind kFormParameter = {
    "form_parameter", "the parameter {parameter} is not supported here; remove it"};
inline constexpr WarningKind kFormNoCalculation = {"form_no_calculation",
                                                   "a calculate needs a calculation"};
inline constexpr WarningKind kFormNoLabel = {"form_no_label", "a question needs a label or a hint"};
inline constexpr WarningKind kFormColumnUnused = {"form_column_unused",
                                                  "the column {column} has no effect"};
inline constexpr WarningKind kFormSetting = {"form_setting",
                                             "the setting {setting} is not supported; remove it"};
inline constexpr WarningKind kFormSettingUnused = {"form_setting_unused",
                                                   "the setting {setting} has no effect"};
inline constexpr WarningKind kFormChoiceUnlisted = {
    "form_choice_unlisted", "a row of choices with no list_name is not read"};
inline constexpr WarningKind kFormChoiceName = {"form_choice_name", "a choice needs a name"};
inline constexpr WarningKind kFormChoiceTwice = {
    "form_choice_twice",
    "the list has this choice twice; rename one, or set allow_choice_duplicates"};
inline constexpr WarningKind kFormChoiceUnlabelled = {
    "form_choice_unlabelled", "a choice with no label is shown by its name"};
inline constexpr WarningKind kFormRepeatChoices = {
    "form_repeat_choices",
    "choices from answers need a question inside a repeat, and must be asked outside any"};
inline constexpr WarningKind kFormUnknownList = {
    "form_unknown_list", "the choices sheet has no list \"{list}\"; check its list_name column"};
inline constexpr WarningKind kFormChoiceColumn = {
    "form_choice_column", "no filter can name the column \"{column}\", so it is not read"};
inline constexpr WarningKind kFormRowDisabled = {"form_row_disabled",
                                                 "a row that is disabled is left out"};
inline constexpr WarningKind kFormRowComment = {
    "form_row_comment", "a row with no type, name or label is taken for a comment"};
inline constexpr WarningKind kFormNoType = {"form_no_type", "the row has no type; give it one"};
inline constexpr WarningKind kFormWrongEnd = {
    "form_wrong_end", "it ends a group or a repeat that is not the open one"};
inline constexpr WarningKind kFormTooManyRows = {
    "form_too_many_rows",
    "a form may have {questions|,} questions and groups, nested {depth} deep; split it"};
inline constexpr WarningKind kFormNoEnd = {"form_no_end",
                                           "it is never ended; add the row that ends it"};
inline constexpr WarningKind kFormName = {
    "form_name",
    "give it a name of up to {most} letters, digits, _, - and ., which starts with a letter"};
inline constexpr WarningKind kFormLastSaved = {
    "form_last_saved", "the last saved form is not supported; remove the reference"};
inline constexpr WarningKind kFormUnknownReference = {
    "form_unknown_reference", "\"{name}\" names no question; check its spelling"};
inline constexpr WarningKind kFormAmbiguousReference = {
    "form_ambiguous_reference", "\"{name}\" could be any of several questions; rename them"};
inline constexpr WarningKind kFormDefaultLanguage = {
    "form_default_language", "no column is in the default language, so the first is used"};
inline constexpr WarningKind kFormTextInstance = {
    "form_text_instance",
    "instance() is not supported in a text; use it in a calculation, and show that"};
inline constexpr WarningKind kFormOpenReference = {
    "form_open_reference", "a reference to a question is never closed; add its closing brace"};
inline constexpr WarningKind kFormUntranslated = {
    "form_untranslated", "a text is missing in {language}, so another language's is shown"};
inline constexpr WarningKind kFormQuestionDropped = {
    "form_question_dropped", "this version no longer asks {questions}; earlier answers are kept"};
inline constexpr WarningKind kFormStaysPrivate = {
    "form_stays_private", "{questions} stays private, since an earlier version promised that"};

}  // namespace caravan::messages
