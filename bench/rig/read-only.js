// The baseline of capture: it reads the body and stores nothing.
export default {
  async fetch(request) {
    await request.arrayBuffer();
    return Response.json({ success: true });
  },
};
