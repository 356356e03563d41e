import type { RouteConfig } from "@asteasolutions/zod-to-openapi";
import * as z from "zod";
import { bulkRetrySchema, deliveriesQuerySchema, deliverySchema, retriedSchema } from "../../core/wire/delivery.ts";
import {
  destinationChangesSchema,
  destinationSchema,
  destinationWithSecretSchema,
  newDestinationSchema,
  previewInputSchema,
  previewSchema,
  rotationSchema,
} from "../../core/wire/destination.ts";
import { errorSchema } from "../../core/wire/error.ts";
import { ENDPOINT, gone, json, operation, page, REQUEST, slug, slugAndId } from "./operation.ts";

const DESTINATIONS = `${ENDPOINT}destinations/`;
const DESTINATION = `${DESTINATIONS}{id}/`;
const DELIVERIES = `${ENDPOINT}deliveries/`;
const DELIVERY = `${DELIVERIES}{id}/`;

const params = slug.extend({ id: z.uuid() });

export const DELIVERY_OPERATIONS: RouteConfig[] = [
  operation("listDestinations", "get", DESTINATIONS, "List destinations", {
    access: "owner",
    request: { params: slug },
    responses: { 200: json(z.array(destinationSchema), "All of them, oldest first.") },
  }),
  operation("addDestination", "post", DESTINATIONS, "Add a destination", {
    access: "owner",
    request: { params: slug, body: json(newDestinationSchema, "Its settings.") },
    responses: {
      201: json(destinationWithSecretSchema, "It gets the requests that are captured from now on."),
      409: json(errorSchema, "The endpoint has as many as it may."),
    },
  }),
  operation("getDestination", "get", DESTINATION, "Read a destination", {
    access: "owner",
    request: { params },
    responses: { 200: json(destinationSchema, "The destination.") },
  }),
  operation("changeDestination", "patch", DESTINATION, "Change, pause or resume a destination", {
    access: "owner",
    request: { params, body: json(destinationChangesSchema, "The settings to change.") },
    responses: { 200: json(destinationSchema, "The destination as it now is.") },
  }),
  operation("deleteDestination", "delete", DESTINATION, "Delete a destination and its deliveries", {
    access: "owner",
    request: { params },
    responses: gone,
  }),
  operation("rotateDestinationSecret", "post", `${DESTINATION}secret/`, "Give a destination a new secret", {
    access: "owner",
    request: { params, body: json(rotationSchema, "Without an overlap, the old secret stops signing at once.") },
    responses: { 200: json(destinationWithSecretSchema, "The destination, with its new secret.") },
  }),
  operation("previewTransform", "post", `${REQUEST}transform/`, "Try a transform on a request", {
    access: "owner",
    request: { params: slugAndId, body: json(previewInputSchema, "The transform.") },
    responses: {
      200: json(previewSchema, "Its result. Nothing is sent."),
      400: json(errorSchema, "The transform is not valid, or fails on this request."),
    },
  }),
  operation("listDeliveries", "get", DELIVERIES, "List deliveries, newest first", {
    access: "observer",
    request: { params: slug, query: deliveriesQuerySchema },
    responses: page(deliverySchema),
  }),
  operation("getDelivery", "get", DELIVERY, "Read a delivery", {
    access: "observer",
    request: { params },
    responses: { 200: json(deliverySchema, "The delivery, with its latest 100 attempts.") },
  }),
  operation("retryDelivery", "post", `${DELIVERY}retry/`, "Try a delivery again", {
    access: "owner",
    request: { params },
    responses: {
      200: json(deliverySchema, "The delivery, queued. One that is being sent is left as it is."),
      409: json(errorSchema, "Its request was deleted."),
    },
  }),
  operation("retryDeadDeliveries", "post", `${DELIVERIES}retry/`, "Try dead deliveries again", {
    access: "owner",
    request: { params: slug, body: json(bulkRetrySchema, "Which ones.") },
    responses: { 200: json(retriedSchema, "How many were queued.") },
  }),
];
