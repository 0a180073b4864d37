export const messagesRequests = {};

export type MessagesEvents = Record<never, never>;
