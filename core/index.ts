export { ApiError } from "./client/api-error.ts";
export type { Connection, Page } from "./client/call.ts";
export {
  createEndpoint,
  type EndpointClient,
  endpointClient,
  type HistoryOptions,
  type ListOptions,
  listEndpoints,
  type RequestId,
} from "./client/client.ts";
export { type FollowOptions, follow, type Step } from "./client/follow.ts";
export type { StreamStatus } from "./client/live-stream.ts";
export { type WaitOptions, waitForRequest } from "./client/wait.ts";
export { type DiffEntry, type DiffOptions, type DiffReport, diff, diffReport } from "./diff/entries.ts";
export { type PatchOperation, toJsonPatch } from "./diff/json-patch.ts";
export { ExactNumber } from "./json/exact-number.ts";
export { JsonError } from "./json/json-error.ts";
export { findDuplicateKeys, parseJson } from "./json/parse.ts";
export { stringifyJson } from "./json/stringify.ts";
export type { JsonObject, JsonValue } from "./json/value.ts";
export { PathError } from "./path/parse-path.ts";
export type { Attempt, BulkRetry, Delivery, DeliveryStatus } from "./wire/delivery.ts";
export type { Destination, DestinationChanges, DestinationWithSecret, NewDestination } from "./wire/destination.ts";
export type { CreatedEndpoint, Endpoint, EndpointChanges, NewEndpoint } from "./wire/endpoint.ts";
export type { ErrorBody } from "./wire/error.ts";
export type { HistoryPoint, HistoryValue } from "./wire/history.ts";
export type { ImportHead } from "./wire/import.ts";
export type { Message } from "./wire/message.ts";
export type { NewReply, Reply, ReplySummary } from "./wire/reply.ts";
export type { BodyKind, CapturedRequest, Fields, RequestSummary, Subject } from "./wire/request.ts";
export type { Drift, JsonType, Shape, ShapeField } from "./wire/shape.ts";
